package dev.kinetic.spark.settings;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Rounds;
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
    Islands islands,
    OptionalInt stepsPerShuffle,
    OptionalInt partitions,
    int snapshotEvery,
    double checkpointSeconds,
    Density density) {

  public boolean allPartners() {
    return islands.allPartners();
  }

  /** Who meets whom among so many agents, if the problem and the controller have these terms. */
  public Rounds rounds(int agents, PopulationTerms terms) {
    if (stepsPerShuffle.isPresent()) {
      return new Rounds(agents, stepsPerShuffle.getAsInt()).on(islands).seeing(terms);
    }
    Rounds usual = Rounds.autoWithIslands(agents).on(islands).seeing(terms);
    if (usual.inLockstep() && usual.blocks() == 1) {
      return new Rounds(agents, Rounds.MAX_STEPS_PER_ROUND).on(usual.islands());
    }
    // Islands may differ in more than their means, and beside such steps a shuffle is cheap.
    return terms.hasOthers() || allPartners() ? Rounds.auto(agents).on(usual.islands()) : usual;
  }

  /** The histograms: their bins, the steps between them, and the range of each coordinate. */
  public record Density(int bins, OptionalInt every, Optional<Interval> range) {}
}
