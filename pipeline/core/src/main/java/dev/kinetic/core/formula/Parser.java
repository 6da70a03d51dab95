package dev.kinetic.core.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Parses a formula by recursive descent, straight into a {@link ProgramBuilder}. Each method reads
 * one level of precedence, from the loosest to the tightest, and returns the number of its value.
 */
final class Parser {
  static final int NO_AXIS = -1;

  private static final Map<String, Operation> COMPARISONS =
      Map.of(
          "<", Operation.LESS,
          ">", Operation.LESS,
          "<=", Operation.AT_MOST,
          ">=", Operation.AT_MOST,
          "==", Operation.EQUAL,
          "!=", Operation.UNEQUAL);

  final Formula formula;
  final Tokens tokens;
  final Scope scope;

  /** The present axis, from 0, or {@link #NO_AXIS}. */
  final int axis;

  /** The parser of the text in which this one's stands, or that uses this named formula. */
  final @Nullable Parser outer;

  private final ProgramBuilder builder;
  private final Forms forms;
  private int nesting;

  Parser(Formula formula, Scope scope, int axis, @Nullable Parser outer) {
    this(formula, new Tokens(formula.name(), formula.text()), scope, axis, outer);
  }

  private Parser(Formula formula, Tokens tokens, Scope scope, int axis, @Nullable Parser outer) {
    this.formula = formula;
    this.tokens = tokens;
    this.scope = scope;
    this.axis = axis;
    this.outer = outer;
    builder = scope.builder;
    nesting = outer == null ? 0 : outer.nesting;
    forms = new Forms(this);
  }

  static int parse(Formula formula, Scope scope, int axis) {
    return new Parser(formula, scope, axis, null).whole();
  }

  /** The same, and refuses a formula that is a constant but not a finite one. */
  static int parseFinite(Formula formula, Scope scope, int axis) {
    int value = parse(formula, scope, axis);
    if (!scope.builder.mayBeFinite(value)) {
      throw new FormulaException(formula.name(), formula.text(), 0, "its value is not finite");
    }
    return value;
  }

  int whole() {
    int value = conditional();
    close("", "an operator");
    return value;
  }

  /** Reads one argument of a function, in a scope and on an axis of its own. */
  int argument(Scope inside, int onAxis) {
    return nested(() -> new Parser(formula, tokens, inside, onAxis, this).conditional());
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
      return tokens.accept("(") ? call(name, start) : forms.name(name, start);
    }
    if (!tokens.accept("(")) {
      throw tokens.expected("a number, a name or '('");
    }
    int value = nested(this::conditional);
    close(")", "')' to close the '(' of column " + (start + 1));
    return value;
  }

  private int call(String name, int start) {
    if (Forms.NAMES.contains(name)) {
      return forms.call(name, start);
    }
    Operation function = Operation.FUNCTIONS.get(name);
    if (function == null) {
      throw tokens.errorAt(
          start,
          scope.spelling(name).isPresent() || scope.isOnAxis(name)
              ? name + " is not a function; write * to multiply"
              : ("there is no function '" + name + "'; the functions are ")
                  + String.join(", ", Operation.FUNCTIONS.keySet())
                  + ", "
                  + String.join(", ", Forms.NAMES));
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

  /** Takes the token that must follow a whole expression. */
  void close(String token, String wanted) {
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

  int nested(IntSupplier inner) {
    if (++nesting > Formulas.MAX_NESTING) {
      throw tokens.errorAt(
          tokens.position(), "it nests deeper than the limit of " + Formulas.MAX_NESTING);
    }
    int value = inner.getAsInt();
    nesting--;
    return value;
  }
}
