package dev.kinetic.core.control;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairMatrices;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.riccati.Riccati;
import java.util.Arrays;
import java.util.List;

/**
 * The exact controller of a dense model: u = ū − K(s)·(s − s̄), with a whole Riccati equation for
 * each pair. s̄ has both driven states on the target, and ū is the control that holds them there.
 */
record DenseFeedback(DenseModel model) implements Controller {
  @Override
  public Kernel newKernel() {
    return new Feedback(model);
  }

  private static final class Feedback implements Kernel {
    private final PairMatrices matrices;
    private final double[] goal;
    private final double[] drivenGoal;
    private final boolean goalIsZero;
    private final double[] offset;
    private final double[] control;

    Feedback(DenseModel model) {
      matrices = model.newMatrices();
      List<Double> target = model.cost().target();
      goal = new double[matrices.state.length];
      offset = new double[goal.length];
      control = new double[matrices.r.length];
      drivenGoal = new double[control.length];
      Arrays.setAll(drivenGoal, i -> target.isEmpty() ? 0 : target.get(i % target.size()));
      System.arraycopy(drivenGoal, 0, goal, goal.length - control.length, control.length);
      goalIsZero = target.stream().allMatch(value -> value == 0);
    }

    @Override
    public void control(PairBatch pairs) {
      for (int i = 0; i < pairs.size; i++) {
        matrices.evaluate(pairs, i);
        if (Arrays.stream(matrices.state).allMatch(Double::isFinite)) {
          findControl();
        } else {
          // That is no fault of the model, and the state's owner reports it.
          Arrays.fill(control, Double.NaN);
        }
        PairStates.putControl(control, pairs, i);
      }
    }

    private void findControl() {
      double[][] gain;
      try {
        gain = Riccati.gain(matrices.a, matrices.b, matrices.q, matrices.r);
      } catch (InputException fault) {
        throw matrices.failure(String.valueOf(fault.getMessage()));
      }
      if (goalIsZero) {
        Arrays.fill(control, 0);
      } else {
        matrices.steer(goal, drivenGoal, control);
      }
      Arrays.setAll(offset, j -> matrices.state[j] - goal[j]);
      for (int row = 0; row < control.length; row++) {
        control[row] -= PairMatrices.dot(gain[row], offset);
      }
    }
  }
}
