package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptimumCommandTest {
  @TempDir Path folder;
  private List<Object> scenario = List.of();

  @BeforeEach
  void write() throws IOException {
    String text =
        """
        model { name = cucker-smale, dimension = 3 }
        simulation { agents = 20000, steps = 30 }
        optimum { clouds = 3, agents = 32 }
        """;
    scenario =
        List.of(
            Files.writeString(folder.resolve("flock.conf"), text), "--out", folder.resolve("run"));
  }

  /** An independent L-BFGS on 256 Sobol points gave 2.4934, and the pair law costs 67% more. */
  @Test
  void theQuickstartsOptimumIsFoundAndEachControllerIsSetBesideIt() throws IOException {
    assertThat(kinetic("run", scenario).succeeded().err()).doesNotContain("optimum: warning");
    JsonNode summary = kinetic("summary", folder.resolve("run"), "--json").json();
    assertThat(summary.at("/optimum/cost").asDouble())
        .isCloseTo(2.4934, withinPercentage(1))
        .isStrictlyBetween(
            summary.at("/optimum/cost_lower").asDouble(),
            summary.at("/optimum/cost_upper").asDouble());
    assertThat(summary.at("/simulations/exact/above_optimum_percent").asDouble())
        .isCloseTo(67, within(3.0));
    assertThat(kinetic("optimum", scenario, "--set", "simulation.agents=50").succeeded().err())
        .contains("optimum: up to date");
  }

  /** Two free agents pay only x² at the end, and each keeps the control −x/2: (1 + 9)/4 in all. */
  @Test
  void aHandfulOfAgentsFromAFileAreSolvedAsTheyAre() throws IOException {
    Files.writeString(folder.resolve("two.csv"), "x1\n1\n3\n");
    Path two =
        Files.writeString(
            folder.resolve("two.conf"),
            """
            model { name = custom, order = 1, dimension = 1 }
            cost { running = 0, terminal = "x1^2", control-weight = 1 }
            simulation { dt = 0.25, steps = 4, controllers = [none], initial.file = two.csv }
            mean-field.controllers = [], optimum.clouds = 4
            """);
    assertThat(kinetic("run", two, "--out", folder.resolve("two")).succeeded().err())
        .doesNotContain("warning");
    assertThat(
            kinetic("summary", folder.resolve("two"), "--json")
                .json()
                .at("/optimum/cost")
                .asDouble())
        .isCloseTo(2.5, within(1e-6));
  }

  @Test
  void twentyAgentsNeverBeatItWithConfidenceAndAreToldWhoseItIs() throws IOException {
    for (int seed = 1; seed <= 4; seed++) {
      Path out = folder.resolve("seed" + seed);
      String said =
          kinetic(
                  "run",
                  scenario.get(0),
                  "--out",
                  out,
                  "--set",
                  "seed=" + seed,
                  "--set",
                  "simulation.agents=20",
                  "--set",
                  "cost.control-weight=1e6",
                  "--set",
                  "simulation.steps=3")
              .succeeded()
              .err();
      assertThat(said).containsOnlyOnce("not of the 20 that were simulated");
      // At this price no control is the best there is.
      JsonNode none = kinetic("summary", out, "--json").json().at("/simulations/none");
      assertThat(none.get("above_optimum_percent_lower").asDouble()).isNegative();
      assertThat(none.get("above_optimum_percent_upper").asDouble()).isPositive();
    }
  }

  @Test
  void aSearchThatIsCutShortWarns() {
    assertThat(kinetic("optimum", scenario, "--set", "optimum.iterations=1").succeeded().err())
        .contains("did not converge", "optimum.iterations");
  }

  /** A tenth of a crowd's pairs are close, but a cloud of two has none. */
  @Test
  void aControllerThatBeatsItIsNamed() throws IOException {
    Path crowd =
        Files.writeString(
            folder.resolve("crowd.conf"),
            """
            model { name = custom, order = 1, dimension = 1 }
            cost { running = "r < 0.1 ? -1 : 0", control-weight = 1000 }
            simulation { agents = 20000, steps = 2, controllers = [none], initial.position.uniform = [-1, 1] }
            mean-field.controllers = []
            optimum { clouds = 2, agents = 2 }
            """);
    assertThat(kinetic("run", crowd, "--out", folder.resolve("crowd")).succeeded().err())
        .contains("optimum: warning: none costs", "only a local one");
  }

  @ParameterizedTest
  @CsvSource({
    "optimum.clouds=0, --set optimum.clouds=4",
    "model.noise=0.1, not defined with model.noise",
    "simulation.steps=1e7, Lower optimum.agents"
  })
  void whatCannotBeDoneIsRefusedBeforeAnyWork(String key, String cause) {
    assertThat(kinetic("optimum", scenario, "--set", key).refusal()).contains(cause);
    assertThat(folder.resolve("run")).doesNotExist();
  }
}
