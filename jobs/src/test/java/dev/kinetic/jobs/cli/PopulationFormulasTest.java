package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the stages make of {@code mean} and {@code others}. */
class PopulationFormulasTest {
  private static final String NORMALISED =
      """
      model { name = custom, order = 1, dimension = 1, alignment = "exp(-r) / others(exp(-r))" }
      simulation { agents = 100, steps = 5 }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          generate   | seed = 1                         | samples are single pairs, which are too few
          check      | networks.u.learns = gain         | show nothing of the mean or others in the model's law; use learns = policy
          run        | mean-field.controllers = [mpc]   | cannot plan through the mean or others in the model's coefficients
          """)
  void whatHasOnlyPairsSaysSoBeforeAnyWork(String command, String keys, String message)
      throws IOException {
    assertThat(kinetic(command, scenario(NORMALISED + keys)).refusal()).contains(message);
    assertThat(folder.resolve("run")).doesNotExist();
  }

  @Test
  void aDensityIsLeftOutByDefaultWhereItMayHaveNoNeighbours() throws IOException {
    assertThat(kinetic("check", scenario(NORMALISED)).succeeded().out())
        .contains("mean-field.controllers = [\"none\",\"exact\"]");
    assertThat(kinetic("check", scenario(NORMALISED + "model.force = \"others(1, 0.1)\"")).out())
        .contains(
            "mean-field is left out: it would also ask the formulas at places with no neighbour");
  }

  /**
   * In one step of length 1, free agents with the control weight 1 keep half of their variance of
   * 1/3 as their cost. The second term is 0, and only there for its range: each agent has about
   * 1/50 of the others within it, so 8 neighbours take 400 agents.
   */
  @Test
  void theOptimumsCloudsGrowUntilAgentsHaveNeighbours() throws IOException {
    List<Object> scenario =
        scenario(
            """
            model {
              name = custom, order = 1, dimension = 2
              domain { box = [-1, 1], boundary = [open, periodic] }
            }
            cost { running = 0, terminal = "(x1 - mean(x1))^2 + others(0, 0.163)", control-weight = 1 }
            simulation { dt = 1, steps = 1, controllers = [none] }
            optimum.clouds = 2
            """);
    assertThat(kinetic("optimum", scenario).succeeded().err()).doesNotContain("warning");
    JsonNode optimum = details("optimum");
    assertThat(optimum.get("cost").asDouble()).isCloseTo(1.0 / 6, withinPercentage(1));
    assertThat(optimum.get("agents").asInt()).isBetween(370, 430);
    assertThat(
            kinetic("optimum", scenario, "--set", "optimum.agents=32", "--overwrite")
                .succeeded()
                .err())
        .contains("in its clouds of 32 agents, few are within the range of others");
  }

  /**
   * Cars on a ring road, whose speed falls with the density ahead. The mean field shares no step
   * with the simulation, whose cost has a sampling error of about 1%.
   */
  @Test
  void theSimulationMeetsTheMeanFieldAndTheReportDrawsWhatItCan() throws IOException {
    List<Object> scenario =
        scenario(
            """
            model {
              name = custom, order = 1, dimension = 1, domain { box = [0, 10], boundary = periodic }
              formulas.ahead = "25 * others(x1_other > x1, 0.4)", force = "100 - 30 * ahead", noise = 1
            }
            cost { running = "ahead^2", control-weight = 1e-4 }
            controllers.brake.formula = "-20 * (ahead - mean(ahead))"
            networks.policy { learns = policy, sees = [ahead], training.epochs = 2 }
            simulation {
              agents = 2000, dt = 0.002, steps = 20, initial.position.uniform = [2, 6]
              controllers = [none, brake, policy]
            }
            mean-field { controllers = [none, brake], cells = 200 }
            """);
    kinetic("run", scenario).succeeded();
    for (String controller : List.of("none", "brake")) {
      assertThat(details("simulations/" + controller).get("cost").asDouble())
          .isCloseTo(
              details("mean-field").at("/costs/" + controller).asDouble(), withinPercentage(3));
    }
    assertThat(Files.readString(folder.resolve("run/report.html")))
        .contains("\"policies\":[{", "\"pairs\":[]", "\"landscape\":[]")
        .doesNotContain("needs a whole population", "one pair is too few");
  }

  private JsonNode details(String output) throws IOException {
    Path manifest = folder.resolve("run/" + output + "/_manifest.json");
    return new ObjectMapper().readTree(manifest.toFile()).get("details");
  }

  private List<Object> scenario(String text) throws IOException {
    return List.of(
        Files.writeString(folder.resolve("scenario.conf"), text), "--out", folder.resolve("run"));
  }
}
