package dev.kinetic.jobs.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.MeanFieldSettings;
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

  private static final String LINE =
      """
      model { name = custom, order = 1, dimension = 1, self = "0" }
      simulation { dt = 0.1, steps = 10, initial.position.uniform = [-1, 1] }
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

  /**
   * Another Fokker-Planck solver gave 0.926, 0.917 and 0.915 in continuous time, on 100, 200 and
   * 400 cells. The error of a time step is of first order, as is that of a cell, so halving both
   * shows their limit.
   */
  @Test
  void theOptimumOfNoisySznajdConverges() throws IOException {
    String scenario =
        """
        model { name = sznajd, noise = "sqrt(0.02)", domain { box = [-1, 1], boundary = reflecting } }
        cost { target = -0.5, control-weight = 0.5 }
        simulation.initial.position.density {
          formula = "max(0.05 - 4 * (x + 0.75)^2, 0) + max(0.15 - (x - 0.5)^2, 0)", range = [-1, 1]
        }
        mean-field.controllers = [optimal]
        """;
    double[] costs = new double[2];
    for (int k = 0; k < 2; k++) {
      String steps =
          "simulation { dt = %s, steps = %s }, mean-field.cells = %s"
              .formatted(0.08 / (1 << k), 100 << k, 200 << k);
      Path out = directory.resolve("run" + k);
      costs[k] =
          cost(Stages.run(out, read(scenario + steps), Workflow::meanField).get(0), "optimal");
    }
    assertThat(2 * costs[1] - costs[0]).isCloseTo(0.914, within(0.001));
  }

  /** The variance of free agents grows by noise² in a unit of time. */
  @Test
  void theGridMakesRoomForNoiseAndObservablesAreColumns() throws IOException {
    Manifest result =
        solve(
            LINE
                + """
                model.noise = 2
                cost { terminal = "10 * x1^2", control-l1 = 1 }
                simulation { controllers = [none], initial.position.uniform = [-0.01, 0.01] }
                observables.square = "mean(x1^2)"
                """);
    assertThat(result.details().at("/observables/none/square").asDouble())
        .isCloseTo(4, withinPercentage(0.2));
    assertThat(cost(result, "none")).isCloseTo(1.8 + 40, withinPercentage(0.2));
    assertThat(result.warnings()).isEmpty();
    try (TableReader rows = Tables.read(folder().storage(), folder().path("mean-field/stats"))) {
      while (rows.next()) {
        assertThat(rows.getDouble("square")).isCloseTo(4 * rows.getDouble("time"), within(0.01));
        assertThat(rows.getDouble("controlled_share")).isZero();
      }
    }
  }

  /** A steady control halves the distance 6 at best, which costs half of its mean square. */
  @Test
  void theGridFollowsAPlanToWhereTheUsersCostIsLow() throws IOException {
    Manifest result =
        solve(
            LINE
                + """
                cost { running = "0", terminal = "(x1 - 6)^2", control-weight = 1 }
                mean-field.controllers = [optimal]
                """);
    assertThat(cost(result, "optimal")).isCloseTo((36 + 1.0 / 3) / 2, withinPercentage(0.1));
    assertThat(result.warnings()).isEmpty();
  }

  /** [−1, 1] is wound onto [0, 1] and [3, 4]. */
  @Test
  void theInitialLawIsWoundAroundACircleAndRefusedBeyondAWall() throws IOException {
    String keys = LINE + "observables.centre = \"mean(x1)\"\nsimulation.controllers = [none]\n";
    assertThatThrownBy(() -> solve(keys + "model.domain { box = [0, 4], boundary = reflecting }"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("outside the walls");
    Manifest result = solve(keys + "model.domain { box = [0, 4], boundary = periodic }");
    assertThat(result.details().at("/observables/none/centre").asDouble())
        .isCloseTo(2, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model.traits.mass = 1               | model.traits
          model.actuation = "1 / (1 + r)"     | model.actuation
          """)
  void whatItCannotHonourIsRefusedIfAskedForAndElseLeftOutWithAReason(String keys, String named)
      throws IOException {
    MeanFieldSettings unasked = read(LINE + keys).meanField();
    assertThat(unasked.controllers()).isEmpty();
    assertThat(unasked.leftOut().orElseThrow()).contains(named);
    assertThat(read(LINE + keys + "\nmean-field.controllers = []").meanField().leftOut()).isEmpty();
    assertThatThrownBy(() -> read(LINE + keys + "\nmean-field.controllers = [none]"))
        .hasMessageContainingAll("mean-field.controllers", named);
    assertThatThrownBy(() -> solve(LINE + keys)).hasMessageContaining(named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          simulation.controllers = [none]                  | none exact mpc optimal
          simulation.controllers = [none], model.noise = 1 | none
          model.noise = 1                                  | none exact mpc optimal
          model.noise = 1, simulation.steps = 5000         | none exact optimal
          model.noise = 1, simulation.steps = 50000        | none exact
          model.force = "t * r"                            | none exact
          """)
  void aRicherProblemGetsOnlyTheQuickYardsticks(String keys, String expected) throws IOException {
    assertThat(read(LINE + keys).meanField().controllers()).containsExactly(expected.split(" "));
  }

  private Scenario read(String text) throws IOException {
    Path file = Files.writeString(directory.resolve("scenario.conf"), text);
    return ScenarioFile.read(file.toString()).scenario();
  }

  /** Dynamic programming on 10⁻²⁰·(x² + u²/2), for agents whose mean square is 13/3. */
  @Test
  void aTinyCostHasItsOptimum() throws IOException {
    double toGo = 0;
    for (int step = 0; step < 20; step++) {
      toGo = 0.1 + toGo * 0.5 / (0.5 + 0.1 * toGo);
    }
    Manifest result =
        solve(
            LINE
                + """
                simulation { steps = 20, initial.position.uniform = [1, 3] }
                cost { running = "1e-20 * x1^2", control-weight = 0.5e-20 }
                mean-field { controllers = [optimal], cells = 200 }
                """);
    assertThat(cost(result, "optimal")).isCloseTo(1e-20 * toGo * 13 / 3, withinPercentage(0.5));
  }

  private Manifest solve(String text) throws IOException {
    return solve(read(text));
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
