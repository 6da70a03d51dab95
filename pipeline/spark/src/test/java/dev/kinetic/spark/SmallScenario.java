package dev.kinetic.spark;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.OptimumSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.RobustnessSettings;
import dev.kinetic.spark.settings.SampleSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** A scenario without networks, whose fields a test sets. */
public final class SmallScenario {
  public long seed = 1;
  public Model model = Models.cuckerSmale(2, Cost.consensus(0.005));
  public SampleSettings samples =
      new SampleSettings(11_000, 700, new Interval(-5, 5), new Interval(0.001, 1));

  /** A prime, so that the last block is odd and no power of two. */
  public int agents = 20_011;

  public Interval box = new Interval(-5, 5);
  public String initialFile = "";
  public TimeGrid time = TimeGrid.of(20, 0.01);
  public Islands islands = Islands.USUAL;
  public int partitions = 1;
  public int snapshotEvery;
  public double checkpointSeconds = 120;

  public Scenario build() {
    Distribution law = Distribution.uniform(Collections.nCopies(model.shape().width(), box));
    SimulationSettings simulation =
        new SimulationSettings(
            initialFile.isEmpty()
                ? new Initial.Drawn(new DrawnPopulation(model.shape(), agents, seed, law))
                : new Initial.File(initialFile),
            time,
            List.of("exact"),
            islands,
            OptionalInt.empty(),
            OptionalInt.of(partitions),
            snapshotEvery,
            checkpointSeconds,
            new SimulationSettings.Density(20, OptionalInt.empty(), Optional.empty()));
    return new Scenario(
        "small",
        seed,
        Problem.of(model),
        samples,
        Map.of(),
        Map.of(),
        simulation,
        new MeanFieldSettings(List.of(), 100, Optional.empty(), 0.5, Optional.empty()),
        OptimumSettings.OFF,
        RobustnessSettings.OFF,
        Optional.empty(),
        new ResolvedKeys(Map.of("seed", Long.toString(seed))),
        List.of());
  }
}
