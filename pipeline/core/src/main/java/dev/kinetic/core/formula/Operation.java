package dev.kinetic.core.formula;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All that a formula can do. Truth is 1 and falsehood 0. A comparison with NaN is NaN, so that a
 * fault inside a condition does not go unnoticed.
 */
enum Operation {
  CONSTANT(0),
  PARAMETER(0),
  INPUT(0),
  /** A {@link PopulationTerm}, as the agent on one side has it. */
  TERM(0),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  LESS(2),
  AT_MOST(2),
  EQUAL(2),
  UNEQUAL(2),
  /** A power whose exponent is the same for all agents. */
  FIXED_POWER(2),
  // These three come from SoftLogic alone.
  /** The present width of one of the {@link Jumps}. */
  WIDTH(0),
  /** Whether x is positive, as a logistic curve of the width y. */
  RISE(2),
  /** x·y for a truth x, but 0 where a branch that is not taken is not finite. */
  WEIGH(2),
  // The rest are functions, under their names in lower case.
  ABS(1),
  ACOS(1),
  ASIN(1),
  ATAN(1),
  ATAN2(2),
  CBRT(1),
  CEIL(1),
  COS(1),
  COSH(1),
  EXP(1),
  EXPM1(1),
  FLOOR(1),
  HYPOT(2),
  IF(3),
  LOG(1),
  LOG10(1),
  LOG1P(1),
  LOG2(1),
  MAX(2),
  MIN(2),
  MOD(2),
  POW(2),
  ROUND(1),
  SIGN(1),
  SIN(1),
  SINH(1),
  SQRT(1),
  TAN(1),
  TANH(1);

  static final SortedMap<String, Operation> FUNCTIONS = functions();

  private static final double LOG_OF_2 = StrictMath.log(2);

  private final int arity;

  Operation(int arity) {
    this.arity = arity;
  }

  int arity() {
    return arity;
  }

  boolean commutes() {
    return switch (this) {
      case ADD, MULTIPLY, EQUAL, UNEQUAL, MIN, MAX, HYPOT -> true;
      default -> false;
    };
  }

  /** The operation on single values. Arguments beyond its arity are ignored. */
  double apply(double x, double y, double z) {
    return switch (this) {
      case CONSTANT, PARAMETER, INPUT, TERM, WIDTH ->
          throw new IllegalStateException(this + " has no arguments");
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case LESS -> truth(x < y, x, y);
      case AT_MOST -> truth(x <= y, x, y);
      case EQUAL -> truth(x == y, x, y);
      case UNEQUAL -> truth(x != y, x, y);
      case FIXED_POWER, POW -> StrictMath.pow(x, y);
      case RISE -> y == 0 ? truth(x > 0, x, x) : 1 / (1 + StrictMath.exp(-x / y));
      case WEIGH -> x <= 0.5 && !Double.isFinite(y) ? 0 : x * y;
      case ABS -> Math.abs(x);
      case ACOS -> StrictMath.acos(x);
      case ASIN -> StrictMath.asin(x);
      case ATAN -> StrictMath.atan(x);
      case ATAN2 -> StrictMath.atan2(x, y);
      case CBRT -> StrictMath.cbrt(x);
      case CEIL -> Math.ceil(x);
      case COS -> StrictMath.cos(x);
      case COSH -> StrictMath.cosh(x);
      case EXP -> StrictMath.exp(x);
      case EXPM1 -> StrictMath.expm1(x);
      case FLOOR -> Math.floor(x);
      case HYPOT -> StrictMath.hypot(x, y);
      case IF -> choose(x, y, z);
      case LOG -> StrictMath.log(x);
      case LOG10 -> StrictMath.log10(x);
      case LOG1P -> StrictMath.log1p(x);
      case LOG2 -> StrictMath.log(x) / LOG_OF_2;
      case MAX -> Math.max(x, y);
      case MIN -> Math.min(x, y);
      case MOD -> x - y * Math.floor(x / y);
      case ROUND -> Math.rint(x);
      case SIGN -> Math.signum(x);
      case SIN -> StrictMath.sin(x);
      case SINH -> StrictMath.sinh(x);
      case SQRT -> Math.sqrt(x);
      case TAN -> StrictMath.tan(x);
      case TANH -> StrictMath.tanh(x);
    };
  }

  static double truth(boolean holds, double x, double y) {
    return Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds ? 1 : 0;
  }

  static double choose(double condition, double yes, double no) {
    return Double.isNaN(condition) ? condition : condition != 0 ? yes : no;
  }

  private static SortedMap<String, Operation> functions() {
    SortedMap<String, Operation> functions = new TreeMap<>();
    EnumSet.range(ABS, TANH)
        .forEach(each -> functions.put(each.name().toLowerCase(Locale.ROOT), each));
    functions.put("ln", LOG);
    return Collections.unmodifiableSortedMap(functions);
  }
}
