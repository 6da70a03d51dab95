package dev.kinetic.core.control;

/**
 * The cubic p with no root in the right half-plane and a given |p(iω)|², by Wilson's Newton
 * iteration, which converges from any stable start. Mutable, so that a kernel needs only one.
 */
final class StableCubic {
  /** Roots on the axis make the error only halve with each step. */
  private static final int MAX_STEPS = 100;

  /** The step after one this small would be under the rounding error. */
  private static final double LAST_STEP = 1e-9;

  /** Makes a third of a double's bits its cube root, within 4%. */
  private static final long CUBE_ROOT_BIAS = 0x2a9f7893782da1ceL;

  double p0;
  double p1;
  double p2;
  double p3;

  /** Finds p0 + p1·s + p2·s² + p3·s³ from |p(iω)|² = e0 + e1·ω² + e2·ω⁴ + e3·ω⁶. */
  void factor(double e0, double e1, double e2, double e3) {
    p0 = Math.sqrt(e0);
    p3 = Math.sqrt(e3);
    // The middle coefficients solve p1² = e1 + 2·p0·p2 and p2² = e2 + 2·p1·p3. The cube root keeps
    // the start stable: x1·x2 > p0·p3.
    double guess = Math.sqrt(Math.abs(e1)) + 2 * roughCubeRoot(p3 * e0);
    double x2 = Math.sqrt(Math.abs(e2) + 2 * p3 * guess);
    double x1 = Math.sqrt(Math.abs(e1) + 2 * p0 * x2);
    for (int step = 0; step < MAX_STEPS; step++) {
      double margin = x1 * x2 - p0 * p3;
      if (!(margin > 0)) {
        break;
      }
      double excess1 = x1 * x1 - e1 - 2 * p0 * x2;
      double excess2 = x2 * x2 - e2 - 2 * p3 * x1;
      double scale = 0.5 / margin;
      double step1 = scale * (x2 * excess1 + p0 * excess2);
      double step2 = scale * (x1 * excess2 + p3 * excess1);
      x1 -= step1;
      x2 -= step2;
      if (Math.abs(step1) <= LAST_STEP * x1 && Math.abs(step2) <= LAST_STEP * x2) {
        break;
      }
    }
    p1 = x1;
    p2 = x2;
  }

  private static double roughCubeRoot(double x) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(x) / 3 + CUBE_ROOT_BIAS);
  }
}
