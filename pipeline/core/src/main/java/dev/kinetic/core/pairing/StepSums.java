package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** The sums over some islands at one step whose bits depend on the order of adding. */
final class StepSums implements Serializable {
  static final int EFFORT = 0;
  static final int CONTROLLED = 1;
  static final int RUNNING = 2;
  static final int TERMINAL = 3;
  static final int MEANS = 4;

  private static final long serialVersionUID = 1L;

  /** The driven state's, and then the positions' where {@link ShuffleInterval} needs them. */
  final List<Moments> moments = new ArrayList<>(2);

  final double[] plain;

  /** By axis, where {@link Observation.Readings#meanPosition} is due. */
  final double[] positions;

  StepSums(SimulationPlan plan, int step) {
    Problem problem = plan.problem();
    plain = new double[MEANS + problem.observableFormulas().terms().size()];
    positions =
        new double
            [step > 0 && OverflowCheck.positionsCoast(plan) ? 0 : problem.shape().drivenOffset()];
  }

  void add(StepSums other) {
    for (int index = 0; index < moments.size(); index++) {
      moments.get(index).add(other.moments.get(index));
    }
    Accumulate.scaled(plain, 1, other.plain, plain.length);
    Accumulate.scaled(positions, 1, other.positions, positions.length);
  }
}
