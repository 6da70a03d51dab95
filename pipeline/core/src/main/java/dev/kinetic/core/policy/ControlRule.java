package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import java.io.Serializable;

/**
 * How a policy's outputs become a control. The <em>raw control</em> z is gain·outputs. The control
 * points along z, and its length is |z| − threshold, kept between 0 and the limit.
 *
 * <p>With the threshold l1/(2·weight), that is the very control which minimises weight·|u|² +
 * l1·|u| + p·u for the costate p = −2·weight·z. So the layers learn a smooth function, and the
 * control is still exactly zero wherever acting does not pay.
 *
 * @param limit infinite for none
 */
public record ControlRule(double gain, double threshold, double limit) implements Serializable {
  public ControlRule {
    if (!(gain > 0 && threshold >= 0 && limit >= 0)) {
      throw new InputException(
          "the gain %s must be positive, and the threshold %s and the limit %s not negative"
              .formatted(gain, threshold, limit));
    }
  }

  /** Whether the control is the raw control itself. */
  boolean isPlain() {
    return threshold == 0 && limit == Double.POSITIVE_INFINITY;
  }

  /** |u|/|z| for a raw control of this length. */
  double shrinkage(double length) {
    if (length == 0) {
      return threshold == 0 ? 1 : 0;
    }
    return Math.min(Math.max(length - threshold, 0), limit) / length;
  }

  /** Whether a raw control of this length is too weak to act on. */
  boolean isIdle(double length) {
    return threshold > 0 && length <= threshold;
  }

  /** d|u|/d|z| for a raw control that is not idle. */
  double steepness(double length) {
    return length - threshold < limit ? 1 : 0;
  }
}
