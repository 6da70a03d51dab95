package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that a formula sees, as values of one program. */
final class Scope {
  static final String OF_PARTNER = "_other";

  private static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "e", Math.E);
  private static final Set<String> ON_AXIS = Set.of("x", "v", "x_other", "v_other");

  /** Whose formula it is. */
  enum Subject {
    AGENT,
    /** The whole population's, which sees its agents only inside a mean. */
    POPULATION,
    /** Nobody's: it is a plain function. */
    NOBODY
  }

  final Language language;
  final ProgramBuilder builder;
  final Subject subject;

  /** 0 for the first agent of a pair, and 1 for its partner. */
  final int agent;

  /** What has been read already, so that the work does not multiply with each level of nesting. */
  final Map<Forms.Site, Forms.Read<Integer>> values = new HashMap<>();

  final Map<Forms.Site, Forms.Read<PopulationTerm>> terms;

  private final Map<String, Integer> variables;
  private final String summary;
  private @Nullable Scope partner;

  /** Takes the value number of each variable, and a summary of them for errors. */
  Scope(
      Language language,
      ProgramBuilder builder,
      Subject subject,
      Map<String, Integer> variables,
      String summary) {
    this.language = language;
    this.builder = builder;
    this.subject = subject;
    this.variables = variables;
    this.summary = summary;
    agent = 0;
    terms = new HashMap<>();
  }

  private Scope(
      Language language,
      int agent,
      ProgramBuilder builder,
      Map<Forms.Site, Forms.Read<PopulationTerm>> terms) {
    this.language = language;
    this.builder = builder;
    this.agent = agent;
    this.terms = terms;
    subject = Subject.AGENT;
    variables = PairVariables.variables(language, agent, builder);
    summary = PairVariables.summary(language.shape());
  }

  static Scope ofPair(Language language, int agent, ProgramBuilder builder) {
    return new Scope(language, agent, builder, new HashMap<>());
  }

  /** The scope inside {@code mean} or {@code others}, which has a program of its own. */
  Scope inside() {
    return new Scope(language, 0, new ProgramBuilder(), terms);
  }

  /** The same program as the other agent sees it. */
  Scope partner() {
    if (partner == null) {
      partner = new Scope(language, 1 - agent, builder, terms);
      partner.partner = this;
    }
    return partner;
  }

  /**
   * The known name for which one stands. A Greek letter and its name stand for each other, unless
   * both are in use.
   */
  Optional<String> spelling(String name) {
    if (hasValue(name) || isNamed(name) || isPartnersNamed(name)) {
      return Optional.of(name);
    }
    String spelledOut = Typography.spelledOut(name);
    Set<String> named = language.named().keySet();
    return Stream.of(
            language.parameters().keySet().stream(),
            variables.keySet().stream(),
            named.stream(),
            named.stream().map(own -> own + OF_PARTNER).filter(this::isPartnersNamed),
            CONSTANTS.keySet().stream())
        .flatMap(Stream::sorted)
        .filter(known -> Typography.spelledOut(known).equals(spelledOut))
        .findFirst();
  }

  /** Whether this is x or v, of an agent or its partner, and the user has no such name. */
  boolean isOnAxis(String name) {
    return ON_AXIS.contains(name)
        && !hasValue(name)
        && subject == Subject.AGENT
        && (name.startsWith("x") || language.shape().order() == 2);
  }

  /** Whether a name is that of a variable, a parameter or a constant, and not of a formula. */
  boolean hasValue(String name) {
    return variables.containsKey(name)
        || language.parameters().containsKey(name)
        || (CONSTANTS.containsKey(name) && !isNamed(name));
  }

  boolean isNamed(String name) {
    return language.named().containsKey(name);
  }

  int value(String name) {
    Double parameter = language.parameters().get(name);
    if (parameter != null) {
      check(name, parameter);
      return builder.parameter(name, parameter);
    }
    Integer variable = variables.get(name);
    return variable != null ? variable : builder.constant(CONSTANTS.getOrDefault(name, Double.NaN));
  }

  /** A Java model may give its parameters any names, so only those in use are always checked. */
  Scope checkingAllParameters() {
    language.parameters().forEach(this::check);
    return this;
  }

  String describe() {
    Set<String> named = language.named().keySet();
    return summary
        + (named.isEmpty() ? "" : ", the formulas " + String.join(", ", named))
        + (language.parameters().isEmpty()
            ? ", and has no parameters"
            : ", and the parameters " + String.join(", ", language.parameters().keySet()));
  }

  private boolean isPartnersNamed(String name) {
    return subject == Subject.AGENT && name.endsWith(OF_PARTNER) && isNamed(withoutPartner(name));
  }

  static String withoutPartner(String name) {
    return name.substring(0, name.length() - OF_PARTNER.length());
  }

  private void check(String name, double value) {
    if (!Tokens.NAME.matcher(name).matches()) {
      throw new InputException(
          "a formula cannot name the parameter '"
              + name
              + "': use letters, digits and _, and start with a letter");
    }
    if (variables.containsKey(name)) {
      throw new InputException("the parameter " + name + " has the name of a variable; rename it");
    }
    if (!Double.isFinite(value)) {
      throw new InputException("the parameter " + name + " must be finite, not " + value);
    }
  }
}
