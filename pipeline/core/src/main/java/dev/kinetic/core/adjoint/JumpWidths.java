package dev.kinetic.core.adjoint;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A width for each comparison of the state, in the units of its two sides. Those of the model and
 * of the cost stand apart: a smooth cost only leads the way, but a smooth wall lets agents through.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record JumpWidths(double[] model, double[] cost) implements Serializable {
  /** Leaves every jump as it is. */
  public static final JumpWidths NONE = new JumpWidths(new double[0], new double[0]);

  public JumpWidths times(double modelShare, double costShare) {
    return new JumpWidths(
        Arrays.stream(model).map(width -> modelShare * width).toArray(),
        Arrays.stream(cost).map(width -> costShare * width).toArray());
  }

  public boolean isEmpty() {
    return model.length + cost.length == 0;
  }
}
