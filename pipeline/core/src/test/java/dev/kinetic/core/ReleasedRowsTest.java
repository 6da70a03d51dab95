package dev.kinetic.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A seed gives the agents and statistics that it gave in release 1.0.0, to the bit. The checksums
 * were printed by this very method, run against that release's jar.
 */
class ReleasedRowsTest {
  @ParameterizedTest
  @CsvSource({
    "sznajd, 1, 20011, 0, 93121589", "cucker-smale, 3, 131072, 0, 4278526564",
        "cucker-smale, 15, 4096, 0.05, 3885627485",
    "quasi-morse, 3, 5001, 0, 1734963444", "anisotropic, 2, 33, 0, 1143860433",
        "custom, 2, 8192, 0, 3812194886"
  })
  void aSeedGivesTheSameBits(String name, int d, int agents, double epsilon, long expected) {
    assertThat(checksum(name, d, agents, epsilon)).isEqualTo(expected);
  }

  private static long checksum(String name, int d, int agents, double epsilon) {
    Cost consensus = Cost.consensus(0.005);
    Cost target = new Cost(Collections.nCopies(d, 0.25), 0.05);
    Model model =
        switch (name) {
          case "sznajd" -> Models.sznajd(d, target);
          case "cucker-smale" -> Models.cuckerSmale(d, consensus);
          case "quasi-morse" -> Models.quasiMorse(d, consensus);
          case "anisotropic" -> Models.dense(name, d, target, Map.of());
          default ->
              Formulas.model(
                  new Shape(2, d),
                  target,
                  Map.of(
                      "self",
                      "1 - speed^2",
                      "alignment",
                      "cos(x1) * exp(-r)",
                      "attraction",
                      "sin(r)"),
                  Map.of());
        };
    int width = model.shape().width();
    Distribution law =
        Distribution.normal(Collections.nCopies(width, 0.1), Collections.nCopies(width, 0.3));
    TimeGrid time = new TimeGrid(25, List.of(0.02), epsilon);
    SimulationPlan plan =
        new SimulationPlan(
            model, Controllers.exact(model), time, Rounds.auto(agents), Sampling.NONE, 7);
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * (agents * width + 26 * (d + 2)));
    try (InMemorySimulation simulation =
        new InMemorySimulation(plan, new DrawnPopulation(model.shape(), agents, 7, law), 2)) {
      for (Observation seen : simulation.run()) {
        seen.mean().forEach(bytes::putDouble);
        bytes.putDouble(seen.variance()).putDouble(seen.runningCost());
      }
      double[] rows = new double[agents * width];
      simulation.read(0, agents, rows);
      Arrays.stream(rows).forEach(bytes::putDouble);
    }
    CRC32 checksum = new CRC32();
    checksum.update(bytes.array());
    return checksum.getValue();
  }
}
