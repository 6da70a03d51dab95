package dev.kinetic.core.problem;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;

/** The target as each pair of a batch sees it: at its time, and nearest to its first agent. */
public final class TargetColumns {
  private final Objective objective;
  private final Domain domain;
  private final boolean moves;
  private final double[][] columns;
  private final double[][] images;
  private Cost last;
  private double lastTime;

  /** Columns for use by one thread. */
  public TargetColumns(Problem problem) {
    objective = problem.objective();
    moves = objective.movesTarget();
    last = objective.pairCost();
    domain = problem.shape().order() == 1 ? problem.domain() : Domain.UNBOUNDED;
    columns = new double[last.target().size()][PairBatch.CAPACITY];
    images = columns.clone();
    for (int axis = 0; axis < columns.length; axis++) {
      Arrays.fill(columns[axis], last.target().get(axis));
      if (domain.isPeriodic(axis)) {
        images[axis] = new double[PairBatch.CAPACITY];
      }
    }
  }

  /** A column an axis, or none for consensus. The next call overwrites them. */
  public double[][] of(PairBatch pairs) {
    for (int i = 0; moves && i < pairs.size; i++) {
      if (pairs.time[i] != lastTime) {
        lastTime = pairs.time[i];
        last = objective.at(lastTime);
      }
      for (int axis = 0; axis < columns.length; axis++) {
        columns[axis][i] = last.target().get(axis);
      }
    }
    for (int axis = 0; axis < columns.length; axis++) {
      if (domain.isPeriodic(axis)) {
        domain
            .axes()
            .get(axis)
            .nearestImages(images[axis], columns[axis], pairs.a[axis], pairs.size);
      }
    }
    return images;
  }
}
