package dev.kinetic.core.control;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairMatrices;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.TargetColumns;
import dev.kinetic.core.riccati.Riccati;
import java.util.Arrays;

/**
 * The exact controller of a dense model: u = ū − K(s)·(s − s̄), with a whole Riccati equation for
 * each pair. s̄ has both driven states on the target, and ū is the control that holds them there.
 */
record DenseFeedback(Problem problem, DenseModel model) implements Controller {
  @Override
  public Kernel newKernel() {
    return new Feedback(model, new TargetColumns(problem));
  }

  private static final class Feedback implements Kernel {
    private final PairMatrices matrices;
    private final double[] goal;
    private final double[] drivenGoal;
    private final TargetColumns targets;
    private final double[] offset;
    private final double[] control;

    Feedback(DenseModel model, TargetColumns targets) {
      this.targets = targets;
      matrices = model.newMatrices();
      goal = new double[matrices.state.length];
      offset = new double[goal.length];
      control = new double[matrices.r.length];
      drivenGoal = new double[control.length];
    }

    @Override
    public void control(PairBatch pairs) {
      double[][] target = targets.of(pairs);
      for (int i = 0; i < pairs.size; i++) {
        for (int j = 0; target.length > 0 && j < drivenGoal.length; j++) {
          drivenGoal[j] = target[j % target.length][i];
        }
        System.arraycopy(drivenGoal, 0, goal, goal.length - control.length, control.length);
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
      if (Arrays.stream(drivenGoal).allMatch(value -> value == 0)) {
        Arrays.fill(control, 0);
      } else {
        matrices.steer(goal, drivenGoal, control);
      }
      Arrays.setAll(offset, j -> matrices.state[j] - goal[j]);
      for (int row = 0; row < control.length; row++) {
        control[row] -= Columns.dot(gain[row], offset);
      }
    }
  }
}
