package dev.kinetic.core.formula;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All that a formula can do, each with its value and its slope. Truth is 1 and falsehood 0. A
 * comparison with NaN is NaN, so that a fault inside a condition does not go unnoticed. For the
 * slope, a jump counts as flat and a corner as one side.
 */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
enum Operation {
  CONSTANT,
  PARAMETER,
  INPUT,
  /** A {@link PopulationTerm}, as the agent on one side has it. */
  TERM,
  ADD(2, (x, y, z) -> x + y, (by, x, y, f) -> 1),
  SUBTRACT(2, (x, y, z) -> x - y, (by, x, y, f) -> by == 0 ? 1 : -1),
  MULTIPLY(2, (x, y, z) -> x * y, (by, x, y, f) -> by == 0 ? y : x),
  DIVIDE(2, (x, y, z) -> x / y, (by, x, y, f) -> by == 0 ? 1 / y : -f / y),
  LESS(2, (x, y, z) -> truth(x < y, x, y), Slope.FLAT),
  AT_MOST(2, (x, y, z) -> truth(x <= y, x, y), Slope.FLAT),
  EQUAL(2, (x, y, z) -> truth(x == y, x, y), Slope.FLAT),
  UNEQUAL(2, (x, y, z) -> truth(x != y, x, y), Slope.FLAT),
  /** A power whose exponent is the same for all agents. */
  FIXED_POWER(2, (x, y, z) -> StrictMath.pow(x, y), (by, x, y, f) -> y * f / x),
  // These three come from SoftLogic alone.
  /** The present width of one of the {@link Jumps}. */
  WIDTH,
  /** Whether x is positive, as a logistic curve of the width y. */
  RISE(
      2,
      (x, y, z) -> y == 0 ? truth(x > 0, x, x) : 1 / (1 + StrictMath.exp(-x / y)),
      (by, x, y, f) -> by == 0 && y > 0 ? f * (1 - f) / y : 0),
  /** x·y for a truth x, but 0 where a branch that is not taken is not finite. */
  WEIGH(2, (x, y, z) -> x <= 0.5 && !Double.isFinite(y) ? 0 : x * y, MULTIPLY.slope),
  // The rest are functions, under their names in lower case.
  ABS(1, (x, y, z) -> Math.abs(x), (by, x, y, f) -> Math.signum(x)),
  ACOS(1, (x, y, z) -> StrictMath.acos(x), (by, x, y, f) -> -1 / Math.sqrt(1 - x * x)),
  ASIN(1, (x, y, z) -> StrictMath.asin(x), (by, x, y, f) -> 1 / Math.sqrt(1 - x * x)),
  ATAN(1, (x, y, z) -> StrictMath.atan(x), (by, x, y, f) -> 1 / (1 + x * x)),
  ATAN2(
      2,
      (x, y, z) -> StrictMath.atan2(x, y),
      (by, x, y, f) -> (by == 0 ? y : -x) / (x * x + y * y)),
  CBRT(1, (x, y, z) -> StrictMath.cbrt(x), (by, x, y, f) -> f / (3 * x)),
  CEIL(1, (x, y, z) -> Math.ceil(x), Slope.FLAT),
  COS(1, (x, y, z) -> StrictMath.cos(x), (by, x, y, f) -> -StrictMath.sin(x)),
  COSH(1, (x, y, z) -> StrictMath.cosh(x), (by, x, y, f) -> StrictMath.sinh(x)),
  EXP(1, (x, y, z) -> StrictMath.exp(x), (by, x, y, f) -> f),
  EXPM1(1, (x, y, z) -> StrictMath.expm1(x), (by, x, y, f) -> f + 1),
  FLOOR(1, (x, y, z) -> Math.floor(x), Slope.FLAT),
  HYPOT(2, (x, y, z) -> StrictMath.hypot(x, y), (by, x, y, f) -> (by == 0 ? x : y) / f),
  IF(3, Operation::choose, (by, x, y, f) -> by == (x != 0 ? 1 : 2) ? 1 : 0),
  LOG(1, (x, y, z) -> StrictMath.log(x), (by, x, y, f) -> 1 / x),
  LOG10(1, (x, y, z) -> StrictMath.log10(x), (by, x, y, f) -> 1 / (x * Operation.LOG_OF_10)),
  LOG1P(1, (x, y, z) -> StrictMath.log1p(x), (by, x, y, f) -> 1 / (1 + x)),
  LOG2(
      1,
      (x, y, z) -> StrictMath.log(x) / Operation.LOG_OF_2,
      (by, x, y, f) -> 1 / (x * Operation.LOG_OF_2)),
  MAX(2, (x, y, z) -> Math.max(x, y), (by, x, y, f) -> (by == 0) == (x >= y) ? 1 : 0),
  MIN(2, (x, y, z) -> Math.min(x, y), (by, x, y, f) -> (by == 0) == (x <= y) ? 1 : 0),
  MOD(2, (x, y, z) -> x - y * Math.floor(x / y), (by, x, y, f) -> by == 0 ? 1 : -Math.floor(x / y)),
  POW(2, FIXED_POWER.value, (by, x, y, f) -> by == 0 ? y * f / x : f * StrictMath.log(x)),
  ROUND(1, (x, y, z) -> Math.rint(x), Slope.FLAT),
  SIGN(1, (x, y, z) -> Math.signum(x), Slope.FLAT),
  SIN(1, (x, y, z) -> StrictMath.sin(x), (by, x, y, f) -> StrictMath.cos(x)),
  SINH(1, (x, y, z) -> StrictMath.sinh(x), (by, x, y, f) -> StrictMath.cosh(x)),
  SQRT(1, (x, y, z) -> Math.sqrt(x), (by, x, y, f) -> 0.5 / f),
  TAN(1, (x, y, z) -> StrictMath.tan(x), (by, x, y, f) -> 1 + f * f),
  TANH(1, (x, y, z) -> StrictMath.tanh(x), (by, x, y, f) -> 1 - f * f);

  static final SortedMap<String, Operation> FUNCTIONS = functions();
  private static final double LOG_OF_2 = 0.6931471805599453;
  private static final double LOG_OF_10 = 2.302585092994046;

  /** Arguments beyond the arity are ignored. */
  interface Value {
    double at(double x, double y, double z);
  }

  /** The derivative by the argument of a number, from 0, where the value is f. */
  interface Slope {
    Slope FLAT = (by, x, y, f) -> 0;

    double at(int by, double x, double y, double f);
  }

  final Slope slope;
  private final Value value;
  private final int arity;

  /** One whose value a program's step, or a batch, holds. */
  Operation() {
    this(0, (x, y, z) -> Double.NaN, Slope.FLAT);
  }

  Operation(int arity, Value value, Slope slope) {
    this.arity = arity;
    this.value = value;
    this.slope = slope;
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

  double apply(double x, double y, double z) {
    return value.at(x, y, z);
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
