package dev.kinetic.core.formula;

import dev.kinetic.core.formula.Scope.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The part of a {@link Parser} that reads names, and the forms that read their text in another
 * scope or more than once: named formulas, {@code sum}, {@code mean} and {@code others}.
 */
final class Forms {
  static final List<String> NAMES = List.of("mean", "others", "sum");

  /** Each level is one more pass over the population in every step. */
  private static final int MOST_LEVELS = 8;

  private static final int WHOLE_TEXT = -1;

  private final Parser parser;
  private final Tokens tokens;
  private final Scope scope;

  /** A place in a formula, on an axis. */
  record Site(Formula formula, int start, int axis) {}

  /** What stands at a site, and where it ends. */
  record Read<T>(T value, int end) {}

  Forms(Parser parser) {
    this.parser = parser;
    tokens = parser.tokens;
    scope = parser.scope;
  }

  int name(String typed, int start) {
    if (scope.isOnAxis(typed)) {
      return onAxis(typed, start);
    }
    String name = scope.spelling(typed).orElseThrow(() -> unknown(typed, start));
    if (scope.hasValue(name)) {
      return scope.value(name);
    }
    return scope.isNamed(name)
        ? named(name, scope, start)
        : named(Scope.withoutPartner(name), scope.partner(), start);
  }

  /** Follows the opening bracket of one of the {@link #NAMES}. */
  int call(String name, int start) {
    if (name.equals("sum")) {
      return once(scope.values, new Site(parser.formula, start, Parser.NO_AXIS), () -> sum(start));
    }
    if (scope.subject == Subject.NOBODY) {
      throw fault(start, name + " sees the population, but this formula sees " + scope.describe());
    }
    if (scope.subject == Subject.POPULATION && name.equals("others")) {
      throw fault(start, "others has a value for each agent; write mean(others(...))");
    }
    Site site = new Site(parser.formula, start, parser.axis);
    PopulationTerm term = once(scope.terms, site, () -> term(name, start));
    return scope.builder.term(
        scope.subject == Subject.AGENT ? term.overAllPartners() : term, scope.agent);
  }

  private int onAxis(String name, int start) {
    String first = name.charAt(0) + "1" + name.substring(1);
    if (parser.axis == Parser.NO_AXIS) {
      String problem =
          "%s is the coordinate on the present axis, and there is none here%s; write %s, or sum(...) to add over the axes"
              .formatted(name, usedBy(), first);
      throw new FormulaException(
          parser.formula.name(), parser.formula.text(), start, problem, true);
    }
    return scope.value(name.substring(0, 1) + (parser.axis + 1) + name.substring(1));
  }

  private int named(String name, Scope seenBy, int start) {
    Formula formula = scope.language.formula(name);
    requireNoCircle(formula, start);
    Site site = new Site(formula, WHOLE_TEXT, parser.axis);
    Read<Integer> known = seenBy.values.get(site);
    if (known == null) {
      int value = parser.nested(() -> new Parser(formula, seenBy, parser.axis, parser).whole());
      known = new Read<>(value, tokens.next);
      seenBy.values.put(site, known);
    }
    return known.value;
  }

  private void requireNoCircle(Formula next, int start) {
    List<Formula> chain = chain();
    if (chain.contains(next)) {
      chain.add(next);
      List<String> names =
          chain.stream()
              .skip(chain.indexOf(next))
              .map(formula -> formula.name().substring(Language.NAMED.length() + 1))
              .toList();
      throw tokens.errorAt(start, "named formulas go in a circle: " + String.join(" uses ", names));
    }
  }

  private int sum(int start) {
    int argument = tokens.next;
    int total = parser.argument(scope, 0);
    for (int axis = 1; axis < scope.language.shape().dimension(); axis++) {
      tokens.next = argument;
      total = scope.builder.apply(Operation.ADD, total, parser.argument(scope, axis));
    }
    parser.close(")", "')' to close the sum of column " + (start + 1));
    return total;
  }

  private PopulationTerm term(String name, int start) {
    Scope inside = scope.inside();
    List<Integer> results = new ArrayList<>(List.of(parser.argument(inside, parser.axis)));
    if (name.equals("others") && tokens.accept(",")) {
      int at = tokens.position();
      results.add(parser.argument(inside, parser.axis));
      if (!inside.builder.isPositiveConstant(results.get(1))) {
        throw tokens.errorAt(
            at, "the range of others must be a positive constant, made of numbers and parameters");
      }
    }
    int end = tokens.position() + 1;
    parser.close(")", "')' to close the " + name + " of column " + (start + 1));
    PopulationTerm term =
        new PopulationTerm(
            name.equals("mean"),
            inside.builder.build(results),
            parser.formula.text().substring(start, end));
    if (term.level > MOST_LEVELS) {
      throw fault(start, "mean and others nest deeper than the limit of " + MOST_LEVELS);
    }
    return term;
  }

  private <T> T once(Map<Site, Read<T>> known, Site site, Supplier<T> reader) {
    Read<T> read = known.get(site);
    if (read == null) {
      read = new Read<>(reader.get(), tokens.next);
      known.put(site, read);
    }
    tokens.next = read.end;
    return read.value;
  }

  private FormulaException unknown(String name, int start) {
    return fault(
        start,
        Operation.FUNCTIONS.containsKey(name) || NAMES.contains(name)
            ? name + " is a function; write " + name + "(...)"
            : "unknown name '" + name + "'; the formula sees " + scope.describe());
  }

  private FormulaException fault(int start, String problem) {
    return tokens.errorAt(start, problem + usedBy());
  }

  /** A named formula can be right in one place and wrong in another. */
  private String usedBy() {
    Formula first = chain().get(0);
    return first.equals(parser.formula) ? "" : " (in " + first.name() + ", which uses it)";
  }

  /** The formulas that are being read, from the outermost to this one. */
  private List<Formula> chain() {
    List<Formula> chain = new ArrayList<>();
    for (Parser each = parser; each != null; each = each.outer) {
      if (!chain.contains(each.formula)) {
        chain.add(0, each.formula);
      }
    }
    return chain;
  }
}
