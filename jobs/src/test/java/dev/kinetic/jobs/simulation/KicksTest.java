package dev.kinetic.jobs.simulation;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.jobs.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KicksTest {
  private static final String WARNING = "the kicks of one random partner";

  @TempDir Path directory;

  private String simulate(String scenario, String... options) throws IOException {
    Path file = Files.writeString(directory.resolve("s.conf"), scenario);
    return simulate(file, options);
  }

  private String simulate(Path file, String... options) throws IOException {
    Path out = Files.createTempDirectory(directory, "run");
    return kinetic("simulate", file, "--controller=none", "--out", out, List.of(options))
        .succeeded()
        .err();
  }

  @Test
  void headingsThatAlignWithinAShortRangeAreWarnedOf() throws IOException {
    String scenario =
        """
        model {
          name = custom, order = 1, dimension = 3, noise = [0, 0, "sqrt(0.4)"]
          formulas.near = "hypot(x1 - x1_other, x2 - x2_other) < 1"
          force = ["0.5 * cos(x3)", "0.5 * sin(x3)", "near * 256 / pi * sin(x3_other - x3)"]
          domain { box = [[0, 16], [0, 16], [0, 6.283185307179586]], boundary = periodic }
        }
        simulation { agents = 512, dt = 0.02, steps = 500 }
        simulation.initial.position.uniform = [[0, 16], [0, 16], [0, 1]]
        """;
    assertThat(simulate(scenario))
        .contains(WARNING, "of x3", "partners = all", "others(f, range)", "simulation.dt to 0.000");
  }

  @Test
  void aFlockWithAShortRepulsionIsWarnedOf() throws IOException {
    String scenario =
        """
        model {
          name = custom, order = 2, dimension = 2
          self = "2 * (1 - speed^2)", alignment = "2 * exp(-r^2)"
          attraction = "0.5 - 200 * max(1 - r / 0.1, 0) / max(r, 1e-6)"
        }
        simulation {
          agents = 200, dt = 0.01, steps = 1000
          initial { position.uniform = [-1, 1], velocity.normal { mean = [1, 0], std = 0.3 } }
        }
        """;
    assertThat(simulate(scenario)).contains(WARNING, "of v");
  }

  /**
   * With x' = a·(x* − x) and noise, the steady variance is σ²/(2a·(1 − a·Δt)) with one partner and
   * σ²/(2a·(1 − a·Δt/2)) with all. At a·Δt = 0.4 the kicks thus make a quarter of it.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e5})
  void theShareIsThatOfTheClosedFormInAnyUnitsAndTheAdvisedStepDoes(double unit)
      throws IOException {
    String scenario =
        """
        model { name = custom, order = 1, dimension = 1, alignment = 4, noise = %s }
        simulation { agents = 2000, dt = 0.1, steps = 100, initial.position.uniform = [0, %1$s] }
        """
            .formatted(unit);
    String warning = simulate(scenario);
    assertThat(warning).containsPattern("make about 2[05]% of the variance of x1");
    String dt = warning.replaceAll("(?s).*simulation.dt to ([0-9.]+)\\.\n.*", "$1");
    assertThat(simulate(scenario, "--set=simulation.dt=" + dt, "--set=simulation.steps=1000"))
        .doesNotContain(WARNING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"quickstart", "dorsogna-mill", "hegselmann-krause", "leaders", "sznajd"})
  void aSmoothScenarioIsNot(String name) throws IOException {
    assertThat(simulate(Outcome.shipped(name), "--set=simulation.agents=1000"))
        .contains("done in")
        .doesNotContain(WARNING);
  }
}
