package dev.kinetic.jobs.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeanFieldStageTest {
  private static final String GROWTH =
      """
      model { name = custom, order = 1, dimension = 1, self = "1" }
      cost.target = 0
      simulation { dt = 0.05, steps = 10, initial.position.uniform = [-1, 1] }
      mean-field.controllers = [none]
      """;

  /** Each step multiplies the mean of x² by 1.05². */
  private static final double GROWTH_COST_PER_SQUARE =
      0.05 * (Math.pow(1.05, 20) - 1) / (1.05 * 1.05 - 1);

  @TempDir Path directory;

  @Test
  void theShippedScenarioMeetsTheReference() {
    Manifest result =
        solve(
            ScenarioFile.read(System.getProperty("kinetic.home") + "/conf/sznajd.conf")
                .set("mean-field.controllers=[none, exact, optimal]")
                .scenario());

    // The references are those of SznajdReferenceTest.
    assertThat(cost(result, "exact")).isCloseTo(0.08895121, withinPercentage(1));
    assertThat(cost(result, "optimal")).isCloseTo(0.08894358, withinPercentage(1));
    assertThat(cost(result, "exact") / cost(result, "optimal")).isStrictlyBetween(1.0, 1.0001);
    assertThat(result.warnings()).isEmpty();
    assertThat(storedMasses().values())
        .hasSize(3 * 101)
        .allSatisfy(mass -> assertThat(mass).isCloseTo(1, within(1e-13)));
  }

  /**
   * The expected costs use no grid: NumPy followed characteristics from 36 Gauss-Legendre nodes (24
   * agree to 9 digits), and SciPy's L-BFGS found each plan with the exact adjoint.
   */
  @ParameterizedTest
  @CsvSource({
    "0.3, 0.35779383, 0.20351987, 0.16244481",
    "consensus, 0.23604165, 0.14389614, 0.12149435"
  })
  void aLopsidedNonlinearFormulaMeetsAnIndependentSolution(
      String target, double none, double mpc, double optimal) throws IOException {
    Manifest result =
        solve(
            """
            model { name = custom, order = 1, dimension = 1
                    self = "0.5 - x1^2", alignment = "2 * (1 + x1) / (1 + 4 * r^2)" }
            simulation { dt = 0.02, steps = 50, initial.position.uniform = [-1, 1] }
            mean-field.window = 0.2
            cost { control-weight = 0.2, target = TARGET }
            """
                .replace("TARGET", target));

    assertThat(cost(result, "none")).isCloseTo(none, withinPercentage(0.1));
    assertThat(cost(result, "mpc")).isCloseTo(mpc, withinPercentage(0.1));
    assertThat(cost(result, "optimal")).isCloseTo(optimal, withinPercentage(0.1));
    assertThat(cost(result, "exact")).isStrictlyBetween(optimal, none);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aKernelWithAJumpHasAnOptimumToo() throws IOException {
    Manifest result =
        solve(
            """
            model { name = custom, order = 1, dimension = 1, alignment = "r < 0.4 ? 1 : 0" }
            cost { target = 0.2, control-weight = 1 }
            simulation { dt = 0.1, steps = 40, initial.position.uniform = [-1, 1] }
            mean-field.cells = 101
            """);

    assertThat(cost(result, "optimal")).isLessThan(cost(result, "exact"));
    assertThat(cost(result, "optimal")).isLessThan(cost(result, "mpc"));
    assertThat(cost(result, "mpc")).isLessThan(cost(result, "none"));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void theGridWidensForADensityThatSpreads() throws IOException {
    Manifest result = solve(GROWTH);
    assertThat(cost(result, "none")).isCloseTo(GROWTH_COST_PER_SQUARE / 3, withinPercentage(0.1));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void aRangeThatCutsTheDensityIsWarnedOf() throws IOException {
    assertThat(solve(GROWTH + "mean-field.range = [-0.5, 1]").warnings())
        .satisfiesExactly(
            first -> assertThat(first).startsWith("the initial law spans [-1.000, 1.000]"),
            second -> assertThat(second).contains("under none", "held back"));
  }

  @Test
  void theDensityMayStartFromAFileOfAgents() throws IOException {
    Path agents = Files.writeString(directory.resolve("agents.csv"), "x\n-1\n0.5\n2\n0.5\n");
    Path file = Files.writeString(directory.resolve("growth.conf"), GROWTH);
    Manifest result =
        solve(ScenarioFile.read(file.toString()).startingFrom(agents.toString()).scenario());
    assertThat(cost(result, "none"))
        .isCloseTo(GROWTH_COST_PER_SQUARE * 5.5 / 4, withinPercentage(0.1));
  }

  @Test
  void aSecondOrderModelIsRefused() {
    assertThatThrownBy(() -> solve("model.name = quasi-morse"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("quasi-morse has order 2 and dimension 3");
  }

  private Manifest solve(String text) throws IOException {
    Path file = Files.writeString(directory.resolve("scenario.conf"), text);
    return solve(ScenarioFile.read(file.toString()).scenario());
  }

  private Manifest solve(Scenario scenario) {
    List<Manifest> outputs = Stages.run(directory.resolve("run"), scenario, Workflow::meanField);
    return outputs.get(outputs.size() - 1);
  }

  private RunFolder folder() {
    return Stages.folder(directory.resolve("run"));
  }

  /** The total mass of each controller's stored steps. */
  private Map<String, Double> storedMasses() {
    Map<String, Double> masses = new HashMap<>();
    try (TableReader rows = Tables.read(folder().storage(), folder().path("mean-field/density"))) {
      while (rows.next()) {
        String frame = rows.getString("controller") + " " + rows.getLong("step");
        masses.merge(frame, rows.getDouble("mass"), Double::sum);
      }
    }
    return masses;
  }

  private static double cost(Manifest result, String controller) {
    return result.details().path("costs").required(controller).asDouble();
  }
}
