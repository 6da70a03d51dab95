package dev.kinetic.core.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;

/**
 * Parses a formula by recursive descent, straight into a {@link ProgramBuilder}. Each method reads
 * one level of precedence, from the loosest to the tightest, and returns the number of its value.
 */
final class Parser {
  private static final Map<String, Operation> COMPARISONS =
      Map.of(
          "<", Operation.LESS,
          ">", Operation.LESS,
          "<=", Operation.AT_MOST,
          ">=", Operation.AT_MOST,
          "==", Operation.EQUAL,
          "!=", Operation.UNEQUAL);

  private final Tokens tokens;
  private final Scope scope;
  private final ProgramBuilder builder;
  private int nesting;
  private boolean isInsideMean;

  private Parser(Tokens tokens, Scope scope, ProgramBuilder builder) {
    this.tokens = tokens;
    this.scope = scope;
    this.builder = builder;
  }

  static int parse(Formula formula, Scope scope, ProgramBuilder builder) {
    Parser parser = new Parser(new Tokens(formula.name(), formula.text()), scope, builder);
    int value = parser.conditional();
    parser.close("", "an operator");
    return value;
  }

  /** The same, and refuses a formula that is a constant but not a finite one. */
  static int parseFinite(Formula formula, Scope scope, ProgramBuilder builder) {
    int value = parse(formula, scope, builder);
    if (!builder.mayBeFinite(value)) {
      throw new FormulaException(formula.name(), formula.text(), 0, "its value is not finite");
    }
    return value;
  }

  private int conditional() {
    int condition = either();
    if (!tokens.accept("?")) {
      return condition;
    }
    int yes = nested(this::conditional);
    close(":", "':'");
    return builder.apply(Operation.IF, condition, yes, nested(this::conditional));
  }

  private int either() {
    int value = both();
    while (tokens.accept("||") || tokens.accept("or")) {
      value = builder.apply(Operation.IF, value, builder.constant(1), truth(both()));
    }
    return value;
  }

  private int both() {
    int value = negation();
    while (tokens.accept("&&") || tokens.accept("and")) {
      value = builder.apply(Operation.IF, value, truth(negation()), builder.constant(0));
    }
    return value;
  }

  private int negation() {
    if (tokens.accept("!") || tokens.accept("not")) {
      return builder.apply(Operation.EQUAL, nested(this::negation), builder.constant(0));
    }
    return comparison();
  }

  private int comparison() {
    int left = sum();
    Operation operation = COMPARISONS.get(tokens.peek());
    if (operation == null) {
      return left;
    }
    boolean reversed = tokens.take().startsWith(">");
    int right = sum();
    if (COMPARISONS.containsKey(tokens.peek())) {
      throw tokens.errorAt(tokens.position(), "comparisons do not chain; write a < b && b < c");
    }
    return reversed ? builder.apply(operation, right, left) : builder.apply(operation, left, right);
  }

  private int sum() {
    int value = product();
    while (tokens.peek().equals("+") || tokens.peek().equals("-")) {
      Operation operation = tokens.take().equals("+") ? Operation.ADD : Operation.SUBTRACT;
      value = builder.apply(operation, value, product());
    }
    return value;
  }

  private int product() {
    int value = signed();
    while (tokens.peek().equals("*") || tokens.peek().equals("/")) {
      Operation operation = tokens.take().equals("*") ? Operation.MULTIPLY : Operation.DIVIDE;
      value = builder.apply(operation, value, signed());
    }
    return value;
  }

  private int signed() {
    if (tokens.accept("-")) {
      return builder.apply(Operation.MULTIPLY, builder.constant(-1), nested(this::signed));
    }
    return tokens.accept("+") ? nested(this::signed) : power();
  }

  private int power() {
    int base = atom();
    return tokens.accept("^") || tokens.accept("**")
        ? builder.apply(Operation.POW, base, nested(this::signed))
        : base;
  }

  private int atom() {
    int start = tokens.position();
    if (tokens.atNumber()) {
      double number = Double.parseDouble(tokens.take());
      if (Double.isInfinite(number)) {
        throw tokens.errorAt(start, "the number is too large");
      }
      return builder.constant(number);
    }
    if (tokens.atName()) {
      String name = tokens.take();
      return tokens.accept("(")
          ? call(name, start)
          : scope.find(name, builder).orElseThrow(() -> unknown(name, start));
    }
    if (!tokens.accept("(")) {
      throw tokens.expected("a number, a name or '('");
    }
    int value = nested(this::conditional);
    close(")", "')' to close the '(' of column " + (start + 1));
    return value;
  }

  private int call(String name, int start) {
    if (name.equals("mean") && scope.find(name, builder).isEmpty()) {
      return mean(start);
    }
    Operation function = Operation.FUNCTIONS.get(name);
    if (function == null) {
      throw tokens.errorAt(
          start,
          scope.find(name, builder).isPresent()
              ? name + " is not a function; write * to multiply"
              : ("there is no function '" + name + "'; the functions are ")
                  + String.join(", ", Operation.FUNCTIONS.keySet()));
    }
    List<Integer> arguments = new ArrayList<>();
    do {
      arguments.add(nested(this::conditional));
    } while (tokens.accept(","));
    close(")", "',' or ')'");
    if ((function == Operation.MIN || function == Operation.MAX) && arguments.size() > 2) {
      return arguments.stream().reduce((x, y) -> builder.apply(function, x, y)).orElseThrow();
    }
    if (arguments.size() != function.arity()) {
      String wanted = function.arity() == 1 ? "1 argument" : function.arity() + " arguments";
      throw tokens.errorAt(start, name + " takes " + wanted + ", not " + arguments.size());
    }
    return builder.apply(function, arguments.stream().mapToInt(Integer::intValue).toArray());
  }

  private int mean(int start) {
    if (scope.means().isEmpty()) {
      throw tokens.errorAt(
          start,
          isInsideMean
              ? "a mean cannot stand inside a mean"
              : "only an observable can take a mean");
    }
    PopulationFormulas.Means means = scope.means().get();
    Parser inner = new Parser(tokens, means.scope(), means.builder());
    inner.isInsideMean = true;
    inner.nesting = nesting;
    int term = inner.nested(inner::conditional);
    close(")", "')' to close the mean of column " + (start + 1));
    return builder.input(means.inputOf(term));
  }

  private FormulaException unknown(String name, int start) {
    return tokens.errorAt(
        start,
        Operation.FUNCTIONS.containsKey(name)
            ? name + " is a function; write " + name + "(...)"
            : "unknown name '" + name + "'; the formula sees " + scope.describe());
  }

  /** Takes the token that must follow a whole expression. */
  private void close(String token, String wanted) {
    if (tokens.accept(token)) {
      return;
    }
    if (tokens.atName() || tokens.atNumber() || tokens.peek().equals("(")) {
      throw tokens.expected("an operator, such as * to multiply");
    }
    throw tokens.expected(tokens.peek().equals("=") ? "== to compare" : wanted);
  }

  private int truth(int value) {
    return builder.apply(Operation.UNEQUAL, value, builder.constant(0));
  }

  private int nested(IntSupplier inner) {
    if (++nesting > Formulas.MAX_NESTING) {
      throw tokens.errorAt(
          tokens.position(), "it nests deeper than the limit of " + Formulas.MAX_NESTING);
    }
    int value = inner.getAsInt();
    nesting--;
    return value;
  }
}
