package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code controllers.NAME.formula}, in each place where a controller works. */
class FormulaLawsTest {
  /** Opinions that move only when they are steered. They start with a variance of 1/3. */
  private static final String STILL =
      """
      model { name = custom, order = 1, dimension = 1, parameters.k = 2 }
      cost.control-weight = 0.25, mean-field.controllers = []
      simulation { agents = 512, dt = 0.1, steps = 10, initial.position.uniform = [2, 4] }
      controllers.pull.formula = "k * (mean(x) - x)"
      """;

  @TempDir Path directory;

  @Test
  void aPullToTheMeanHasItsClosedFormAlsoInTheMeanField() throws IOException {
    run("run", STILL + "mean-field.controllers = [pull]").succeeded();
    JsonNode summary = summary();
    double variance = summary.at("/simulations/none/variance").asDouble();

    assertThat(summary.at("/simulations/pull/cost").asDouble())
        .isCloseTo(variance * costOfPull(2), withinPercentage(1e-9));
    // The grid's scheme is of first order in its cells.
    assertThat(summary.at("/mean_field/pull/cost").asDouble())
        .isCloseTo(costOfPull(2) / 3, withinPercentage(0.1));
  }

  /** The well is too far away to have a slope, so only the law's start can find it. */
  @Test
  void aLawLeadsTheOptimumToAWell() throws IOException {
    String well =
        """
        cost { running = "-500 * exp(-(x1 - 20)^2)", control-weight = 0.001 }
        controllers.pull.formula = "k * (mean(x) - x) + 10 * (20 - mean(x))"
        optimum { clouds = 1, agents = 8, iterations = 5 }
        """;
    run("optimum", STILL + well).succeeded();
    assertThat(summary().at("/optimum/cost").asDouble()).isLessThan(-400);
    assertThat(out().resolve("optimum/_manifest.json"))
        .content()
        .containsPattern("saved_from_start\" *: *\\{\\s*\"pull\"");
  }

  @Test
  void aSweepTunesTheGainAndSimulatesTheOthersOnce() throws IOException {
    run("sweep", STILL + "simulation.controllers = [none, pull]", "--vary=model.parameters.k=1,2,3")
        .succeeded();

    List<JsonNode> costs = summary().path("sweep").findValues("cost");
    double variance = summary().at("/sweep/0/variance").asDouble();
    for (int gain = 1; gain <= 3; gain++) {
      assertThat(costs.get(2 * gain - 1).asDouble())
          .isCloseTo(variance * costOfPull(gain), withinPercentage(1e-9));
    }
    try (Stream<Path> tree = Files.walk(out())) {
      assertThat(tree.filter(path -> path.endsWith("simulations/none"))).hasSize(1);
    }
  }

  @Test
  void aGainOutdatesOnlyItsOwnLaw() throws IOException {
    run("simulate", STILL).succeeded();

    assertThat(run("simulate", STILL + "model.parameters.k = 3", "--overwrite").succeeded().err())
        .contains("simulations/exact: up to date", "simulations/pull: done");
    String checked = run("check", STILL).succeeded().out();
    assertThat(checked).contains("model.parameters.k = 2");
    assertThat(run("check", checked).succeeded().out()).isEqualTo(checked);
  }

  /** The model has no partner, so only the noise could tell two simulations apart. */
  @Test
  void itMeetsTheSameNoiseAsTheOthers() throws IOException {
    run("simulate", STILL + "model { noise = 1, parameters.k = 0 }").succeeded();

    assertThat(summary().at("/simulations/pull/cost").asDouble())
        .isCloseTo(summary().at("/simulations/none/cost").asDouble(), withinPercentage(1e-10));
  }

  @Test
  void aLawThatNamesAnUncertainParameterIsToldIt() throws IOException {
    String windy =
        """
        model { force = gust, parameters.gust = 0 }, uncertain.gust = [-2, 1]
        cost.target = 0, simulation.initial.position.uniform = 0
        controllers.shield.formula = "-gust", robustness { draws = 3, agents = 4 }
        """;
    run("robustness", STILL + windy).succeeded();

    // The agents stay on the target, and pay 0.25·gust² for a time of 1.
    assertThat(summary().at("/robustness/shield/worst").asDouble())
        .isCloseTo(1, withinPercentage(1e-10));
  }

  @Test
  void eachAxisHasItsFormulaAndSeesThePartnerAcrossTheEdge() throws IOException {
    String torus =
        """
        model { name = custom, order = 1, dimension = 2, domain { box = [0, 1], boundary = periodic } }
        controllers.mine.formula = ["x_other - x", "t + 3 * x"], cost.control-limit = 100
        """;
    Path pairs =
        Files.writeString(
            directory.resolve("pairs.csv"), "dt,t,xa1,xa2,xb1,xb2\n0.1,2,0.875,0.5,0.125,0.25\n");
    Map<String, String> row =
        Outcome.rows(
                run("control", torus, "--controller=mine", "--pairs=" + pairs).succeeded().out())
            .get(0);

    assertThat(row)
        .containsAllEntriesOf(Map.of("ua1", "0.25", "ub1", "-0.25", "ua2", "3.5", "ub2", "2.75"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          controllers.a.formula = "-kk * x"       | controllers.a.formula: column 2: unknown name 'kk'
          controllers.a.formula = [x, x]          | controllers.a.formula: has 2 values, but the dimension is 1
          controllers.a.formula = "1 / (k - 2)"   | controllers.a.formula: column 1: its value is not finite
          controllers.a.formla = x                | unknown key; did you mean controllers.a.formula?
          controllers.a {}                        | controllers.a.formula: is missing
          controllers.a = "-x"                    | controllers.a: must be a block
          controllers.a { formula = x, from = b } | controllers.a.from: cannot stand beside formula
          controllers.Exact.formula = x           | controllers.Exact: is the name of a built-in controller
          controllers.Pull.formula = x            | only in letter case
          controllers.p.formula = x, networks.P {}| controllers.p: is named like networks.P
          controllers = [none, exact]             | a list of names belongs under simulation.controllers
          controllers.a.formula = "1 / (k - 1)", uncertain.k = [1, 3] | uncertain.k: the scenario is invalid at k = 1
          """)
  void aFaultNamesItsKeyAndCause(String line, String message) throws IOException {
    assertThat(run("check", STILL + line).refusal()).contains(message);
  }

  /** For each unit of initial variance, which falls by (1 − gain·dt)² a step. */
  private static double costOfPull(double gain) {
    return IntStream.range(0, 10)
        .mapToDouble(step -> 0.1 * (1 + 0.25 * gain * gain) * Math.pow(1 - 0.1 * gain, 2 * step))
        .sum();
  }

  private Outcome run(String command, String scenario, String... options) throws IOException {
    Path file = Files.writeString(directory.resolve("s.conf"), scenario);
    return kinetic(command, file, "--out", out(), List.of(options));
  }

  private JsonNode summary() throws IOException {
    return kinetic("summary", out(), "--json").json();
  }

  private Path out() {
    return directory.resolve("run");
  }
}
