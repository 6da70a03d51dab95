package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The names that a formula sees.
 *
 * @param variables the value number of each variable
 * @param summary the variables in short, for errors
 * @param means collects what stands inside {@code mean(...)}, where that is allowed
 */
record Scope(
    Map<String, Integer> variables,
    String summary,
    Map<String, Double> parameters,
    Optional<PopulationFormulas.Means> means) {
  /** A parameter of the same name comes first. */
  private static final Map<String, Double> CONSTANTS = Map.of("pi", Math.PI, "e", Math.E);

  Scope {
    new TreeMap<>(parameters).forEach((name, value) -> check(name, value, variables));
  }

  Scope(Map<String, Integer> variables, String summary, Map<String, Double> parameters) {
    this(variables, summary, parameters, Optional.empty());
  }

  /** A Greek letter and its name stand for each other, unless both are in use. */
  OptionalInt find(String name, ProgramBuilder builder) {
    OptionalInt asTyped = findAsTyped(name, builder);
    if (asTyped.isPresent()) {
      return asTyped;
    }
    String spelledOut = Typography.spelledOut(name);
    return Stream.of(parameters.keySet(), variables.keySet(), CONSTANTS.keySet())
        .flatMap(names -> names.stream().sorted())
        .filter(known -> Typography.spelledOut(known).equals(spelledOut))
        .findFirst()
        .map(known -> findAsTyped(known, builder))
        .orElse(asTyped);
  }

  private OptionalInt findAsTyped(String name, ProgramBuilder builder) {
    Integer variable = variables.get(name);
    if (variable != null) {
      return OptionalInt.of(variable);
    }
    Double parameter = parameters.get(name);
    if (parameter != null) {
      return OptionalInt.of(builder.parameter(name, parameter));
    }
    Double constant = CONSTANTS.get(name);
    return constant == null ? OptionalInt.empty() : OptionalInt.of(builder.constant(constant));
  }

  String describe() {
    return parameters.isEmpty()
        ? summary + ", and has no parameters"
        : summary + ", and the parameters " + String.join(", ", new TreeSet<>(parameters.keySet()));
  }

  private static void check(String name, double value, Map<String, Integer> variables) {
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
