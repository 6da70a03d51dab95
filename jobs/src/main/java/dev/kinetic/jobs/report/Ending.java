package dev.kinetic.jobs.report;

import dev.kinetic.core.problem.Objective;
import dev.kinetic.spark.store.TableReader;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a simulation ended. A distance is the agents' root-mean-square distance from the target, or
 * from their mean for consensus. It means something only where the {@link Aim} has a goal.
 *
 * @param finalMean the length of the last mean, which tells where a consensus has formed
 * @param terminalCost what the last step added to the cost, beyond the running cost
 * @param reachedAt the time from which the distance stays within {@link #GOAL} of the initial one,
 *     or null if it ends outside
 */
record Ending(
    long steps,
    double initialDistance,
    double finalDistance,
    double finalVariance,
    double finalMean,
    double terminalCost,
    @Nullable Double reachedAt) {
  static final double GOAL = 0.01;
  private static final double ROUND_OFF = 1e-12;

  /** Reads every step of {@code stats}. */
  static Ending read(OutputTables simulation, Objective objective, int dimension) {
    List<String> means = IntStream.rangeClosed(1, dimension).mapToObj(i -> "mean" + i).toList();
    Ending soFar = new Ending(0, 0, 0, 0, 0, 0, null);
    double time = 0;
    double cost = 0;
    double runningCost = 0;
    try (TableReader row = simulation.open("stats")) {
      while (row.next()) {
        // No column holds the terminal cost, but the last row's cost includes it.
        double expected = cost + (row.getDouble("time") - time) * runningCost;
        time = row.getDouble("time");
        cost = row.getDouble("cost");
        runningCost = row.getDouble("running_cost");
        double surplus =
            Math.abs(cost - expected) <= ROUND_OFF * Math.abs(cost) ? 0 : cost - expected;
        soFar = soFar.after(row, means.stream().map(row::getDouble).toList(), objective, surplus);
      }
    }
    return soFar;
  }

  private Ending after(TableReader row, List<Double> mean, Objective objective, double surplus) {
    double time = row.getDouble("time");
    double variance = row.getDouble("variance");
    double distance = Math.sqrt(objective.at(time).meanSquaredDistance(mean, variance));
    double initial = row.getLong("step") == 0 ? distance : initialDistance;
    Double since = reachedAt != null ? reachedAt : Double.valueOf(time);
    return new Ending(
        row.getLong("step"),
        initial,
        distance,
        variance,
        mean.stream().reduce(0.0, Math::hypot),
        surplus,
        distance <= GOAL * initial ? since : null);
  }
}
