package dev.kinetic.core.formula;

/** The derivative of each {@link Operation}. A jump counts as flat, and a corner as one side. */
final class Slopes {
  private static final double LOG_OF_2 = StrictMath.log(2);
  private static final double LOG_OF_10 = StrictMath.log(10);

  private Slopes() {}

  /** The derivative by the argument of this number, from 0, where the operation gave a value. */
  static double of(Operation operation, int argument, double x, double y, double value) {
    boolean first = argument == 0;
    return switch (operation) {
      case CONSTANT,
          PARAMETER,
          INPUT,
          TERM,
          WIDTH,
          LESS,
          AT_MOST,
          EQUAL,
          UNEQUAL,
          CEIL,
          FLOOR,
          ROUND,
          SIGN ->
          0;
      case ADD -> 1;
      case SUBTRACT -> first ? 1 : -1;
      case MULTIPLY, WEIGH -> first ? y : x;
      case RISE -> first && y > 0 ? value * (1 - value) / y : 0;
      case DIVIDE -> first ? 1 / y : -value / y;
      case FIXED_POWER, POW -> first ? y * value / x : value * StrictMath.log(x);
      case ABS -> Math.signum(x);
      case ACOS -> -1 / Math.sqrt(1 - x * x);
      case ASIN -> 1 / Math.sqrt(1 - x * x);
      case ATAN -> 1 / (1 + x * x);
      case ATAN2 -> (first ? y : -x) / (x * x + y * y);
      case CBRT -> value / (3 * x);
      case COS -> -Operation.SIN.apply(x, x, x);
      case COSH -> StrictMath.sinh(x);
      case EXP -> value;
      case EXPM1 -> value + 1;
      case HYPOT -> (first ? x : y) / value;
      case IF -> argument == (x != 0 ? 1 : 2) ? 1 : 0;
      case LOG -> 1 / x;
      case LOG10 -> 1 / (x * LOG_OF_10);
      case LOG1P -> 1 / (1 + x);
      case LOG2 -> 1 / (x * LOG_OF_2);
      case MAX -> first == (x >= y) ? 1 : 0;
      case MIN -> first == (x <= y) ? 1 : 0;
      case MOD -> first ? 1 : -Math.floor(x / y);
      case SIN -> Operation.COS.apply(x, x, x);
      case SINH -> StrictMath.cosh(x);
      case SQRT -> 0.5 / value;
      case TAN -> 1 + value * value;
      case TANH -> 1 - value * value;
    };
  }
}
