package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How real runs are set against their optimum. */
class SummaryTest {
  private static final String STUDY =
      """
      model { name = cucker-smale, dimension = 2 }
      simulation { agents = 20, steps = 2, controllers = [none] }
      mean-field.controllers = []
      """;

  @TempDir Path folder;
  private Path scenario;

  @BeforeEach
  void writeScenario() throws IOException {
    String text =
        """
        model { name = cucker-smale, dimension = 1 }
        simulation { agents = 2000, steps = 8, controllers = [none, exact] }
        optimum { clouds = 2, agents = 16 }
        observables.drift = "mean(v1)"
        """;
    scenario = Files.writeString(folder.resolve("flock.conf"), text);
  }

  @Test
  void costsAreSetAgainstTheOptimumOfTheSameConditions() throws IOException {
    assertThat(command("run").out()).contains("above optimum", "95% interval", "drift");
    JsonNode json = kinetic("summary", out(), "--json").json();
    double ratio =
        json.at("/simulations/exact/cost").asDouble() / json.at("/optimum/cost").asDouble();

    assertThat(json.at("/simulations/exact/above_optimum_percent").asDouble())
        .isCloseTo(100 * (ratio - 1), withinPercentage(1e-9));
    assertThat(json.path("optimum").fieldNames())
        .toIterable()
        .containsExactly("cost", "cost_lower", "cost_upper");
    assertThat(json.at("/simulations/none/observables/drift").isNumber()).isTrue();

    command("simulate", "--controller=exact", "--set=simulation.steps=9", "--overwrite");
    Outcome after = kinetic("summary", out(), "--json");
    assertThat(after.json().at("/simulations/exact").has("above_optimum_percent")).isFalse();
    assertThat(after.json().at("/simulations/none").has("above_optimum_percent")).isTrue();
    assertThat(after.err()).contains("simulations/exact is not compared with the optimum");
  }

  @Test
  void theAdvisedLineAddsAPolicy() throws IOException {
    String line =
        command("run")
            .out()
            .lines()
            .filter(each -> each.contains("learns ="))
            .findAny()
            .orElseThrow();
    Files.writeString(scenario, line, StandardOpenOption.APPEND);

    // After one tiny update the policy is still the linear law from which it starts.
    Outcome again =
        command(
            "run",
            "--set=networks.policy.training={epochs = 1, batch-size = 16, learning-rate = 1e-6}");
    assertThat(again.out()).containsPattern("\npolicy +2,000").doesNotContain("learns =");
    assertThat(again.err()).contains("warning: training did not beat the best linear law");
    assertThat(again.out())
        .contains("The policy costs less, but see its warning.")
        .doesNotContain("Use the policy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed = 1                                | false
          model { name = sznajd, dimension = 1 }  | false
          cost.target = [1, 0]                    | true
          cost.target = "t"                       | true
          cost.control-weight = 7                 | true
          cost.terminal = "x1"                    | true
          simulation.controllers = [none, exact]  | true
          """)
  void aCostIsPrintedOnlyIfItIsGivenOrSomethingSteers(String key, boolean hasCost)
      throws IOException {
    Files.writeString(scenario, STUDY + key);
    for (Outcome printed : List.of(command("simulate"), kinetic("summary", out()))) {
      assertThat(printed.out().contains(" cost ")).as(printed.out()).isEqualTo(hasCost);
    }
    assertThat(kinetic("summary", out(), "--json").json().at("/simulations/none/cost").isNumber())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"simulation.steps, false", "cost.running, true"})
  void soIsThatOfASweep(String key, boolean hasCost) throws IOException {
    Files.writeString(scenario, STUDY);
    String printed = command("sweep", "--vary", key + "=1,2").out();
    assertThat(printed.contains("mean cost")).as(printed).isEqualTo(hasCost);
  }

  private Outcome command(String name, String... options) {
    return kinetic(name, scenario, "--out", out(), List.of(options)).succeeded();
  }

  private Path out() {
    return folder.resolve("run");
  }
}
