package dev.kinetic.spark.settings;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * The Monte Carlo simulation. An empty optional is the scenario's {@code auto}.
 *
 * @param snapshotEvery the steps between stored states, or 0 for none
 * @param checkpointSeconds the most work that a killed run loses, unless one round takes longer
 */
public record SimulationSettings(
    Initial initial,
    TimeGrid time,
    List<String> controllers,
    OptionalInt stepsPerShuffle,
    OptionalInt partitions,
    int snapshotEvery,
    double checkpointSeconds,
    Density density) {

  /** The histograms: their bins, the steps between them, and the range of each coordinate. */
  public record Density(int bins, OptionalInt every, Optional<Interval> range) {}
}
