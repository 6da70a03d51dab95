package dev.kinetic.jobs.report;

import dev.kinetic.core.model.Cost;
import dev.kinetic.spark.store.TableReader;
import org.jspecify.annotations.Nullable;

/**
 * How a simulation ended. A distance is the agents' root-mean-square distance from the target, or
 * from their mean for consensus.
 *
 * @param reachedAt the time from which the distance stays within {@link #GOAL} of the initial one,
 *     or null if it ends outside
 */
record Ending(
    long steps,
    double cost,
    double initialDistance,
    double finalDistance,
    double finalVariance,
    @Nullable Double reachedAt) {
  static final double GOAL = 0.01;

  /** Reads every step of {@code stats}. */
  static Ending read(OutputTables simulation, Cost cost) {
    Ending[] soFar = {new Ending(0, 0, 0, 0, 0, null)};
    simulation.forEachRow("stats", row -> soFar[0] = soFar[0].after(row, distance(row, cost)));
    return soFar[0];
  }

  private Ending after(TableReader row, double distance) {
    double initial = row.getLong("step") == 0 ? distance : initialDistance;
    Double since = reachedAt != null ? reachedAt : Double.valueOf(row.getDouble("time"));
    return new Ending(
        row.getLong("step"),
        row.getDouble("cost"),
        initial,
        distance,
        row.getDouble("variance"),
        distance <= GOAL * initial ? since : null);
  }

  private static double distance(TableReader row, Cost cost) {
    double squared = row.getDouble("variance");
    for (int axis = 0; axis < cost.target().size(); axis++) {
      double offset = row.getDouble("mean" + (axis + 1)) - cost.target().get(axis);
      squared += offset * offset;
    }
    return Math.sqrt(squared);
  }
}
