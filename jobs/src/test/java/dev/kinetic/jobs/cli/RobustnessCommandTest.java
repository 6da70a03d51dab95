package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RobustnessCommandTest {
  private static final double DT = 0.1;
  private static final double WEIGHT = 0.5;
  private static final int STEPS = 20;

  /** Agents that all start at one point and ignore each other: x' = x + dt·(growth·x + u). */
  private static final String GROWTH =
      """
      model { name = custom, order = 1, dimension = 1, self = growth }
      model.parameters { growth = 0, start = 1 }
      cost { target = 0, control-weight = 0.5 }
      simulation { agents = 8, dt = 0.1, steps = 20, initial.position.uniform = start }
      mean-field.controllers = [], robustness { draws = 5, agents = 8 }
      """;

  @TempDir Path directory;

  @Test
  void exactKeepsItsNominalGainWhileTheModelChanges() throws IOException {
    JsonNode found = robustness(GROWTH + "uncertain.growth = [-1, 1]");

    assertCosts(found.path("none"), 0);
    assertCosts(found.path("exact"), nominalGain());
  }

  /** The agents are alike, so the mean of the growth is the growth. */
  @Test
  void exactKeepsItsNominalModelWhereThatSeesThePopulation() throws IOException {
    String ranges = "uncertain.growth = [-1, 1], model.self = \"mean(growth * x1) / x1\"";
    assertCosts(robustness(GROWTH + ranges).path("exact"), nominalGain());
  }

  @Test
  void theWorstOfTwoParametersIsFoundInItsCorner() throws IOException {
    String ranges = "uncertain { growth = [-1, 1], start = [-3, 2] }, robustness.draws = 8";
    JsonNode none = robustness(GROWTH + ranges).path("none");

    assertThat(none.path("worst_at").toString()).isEqualTo("{\"growth\":1.0,\"start\":-3.0}");
    assertThat(none.path("worst").asDouble()).isCloseTo(9 * cost(1, 0), withinPercentage(1e-10));
  }

  @Test
  void aDrawIsTheSimulationAtItsValuesUnderTheSameNoise() throws IOException {
    String flock =
        """
        model { name = cucker-smale, dimension = 2, noise = kick, parameters.kick = %s }
        simulation { agents = 3000, steps = 6, controllers = [none, pull] }
        controllers.pull.formula = "mean(v) - v"
        uncertain { beta = [0.1, 2], kick = [0, 1] }, robustness { draws = 8, agents = 3000 }
        """;
    JsonNode tried = robustness(flock.formatted(0));
    assertThat(tried.at("/none/worst_at").toString()).isEqualTo("{\"beta\":2.0,\"kick\":1.0}");

    run("simulate", flock.formatted(1) + "model.parameters.beta = 2").succeeded();
    assertThat(summary().at("/simulations/none/cost")).isEqualTo(tried.at("/none/worst"));
    assertThat(summary().at("/simulations/pull/cost")).isEqualTo(tried.at("/pull/worst"));
  }

  @Test
  void aDrawThatDivergesIsReportedAndEndsNothing() throws IOException {
    String scenario =
        GROWTH + "model.self = \"growth > 0.4 ? 1e30 : 0\", uncertain.growth = [-1, 1]";
    Outcome outcome = run("run", scenario).succeeded();

    assertThat(outcome.err())
        .contains("none diverged in 2 of 5 draws. With growth = 1: a state over");
    assertThat(outcome.out()).containsPattern("none +- +2 draws diverged +growth = 1");
    assertThat(summary().at("/robustness/none").toString())
        .isEqualTo("{\"mean\":null,\"worst\":null,\"worst_at\":{\"growth\":1.0},\"diverged\":2}");
    assertThat(out().resolve("report.html")).content().contains("every controller diverges");
  }

  /** Half of the sorted file's agents are at 0 and half at 2, so the mean square is 2. */
  @Test
  void aLargeFileIsSampledThroughout() throws IOException {
    Files.writeString(
        directory.resolve("agents.csv"),
        IntStream.range(0, 1000)
            .mapToObj(row -> row < 500 ? "0" : "2")
            .collect(Collectors.joining("\n", "x1\n", "\n")));
    String scenario = GROWTH + "simulation.initial.file = agents.csv, uncertain.growth = [-1, 1]";

    assertThat(
            robustness(scenario.replace(", initial.position.uniform = start", ""))
                .at("/none/worst")
                .asDouble())
        .isCloseTo(2 * cost(1, 0), withinPercentage(1e-10));
  }

  @Test
  void itFollowsItsControllersButGuardsItsRanges() throws IOException {
    String scenario = GROWTH + "uncertain.growth = [-1, 1], simulation.controllers = ";
    robustness(scenario + "[none]");

    assertThat(run("robustness", scenario + "[none], simulation.agents = 99").err())
        .contains("up to date");
    assertThat(robustness(scenario + "[none, exact]").has("exact")).isTrue();
    assertThat(run("robustness", scenario + "[none], uncertain.growth = [0, 1]").refusal())
        .contains("uncertain.growth was [-1,1], is now [0,1]");
    assertThat(run("robustness", GROWTH).refusal()).contains("nothing is uncertain");
  }

  /** That of the scalar Riccati equation of the nominal model, which has no growth. */
  private static double nominalGain() {
    double riccati = (1 + Math.sqrt(1 + 4 * WEIGHT / (DT * DT))) / 2;
    return DT * riccati / (WEIGHT + DT * DT * riccati);
  }

  private static void assertCosts(JsonNode found, double gain) {
    double ends = (cost(-1, gain) + cost(1, gain)) / 2;
    double trapezoid = (ends + cost(-0.5, gain) + cost(0, gain) + cost(0.5, gain)) / 4;
    assertThat(found.path("mean").asDouble()).isCloseTo(trapezoid, withinPercentage(1e-8));
    assertThat(found.path("worst").asDouble()).isCloseTo(cost(1, gain), withinPercentage(1e-8));
    assertThat(found.at("/worst_at/growth").asDouble()).isEqualTo(1);
  }

  /** The geometric series of an agent from 1 under u = −gain·x. */
  private static double cost(double growth, double gain) {
    double factor = Math.pow(1 + DT * (growth - gain), 2);
    double sum = IntStream.range(0, STEPS).mapToDouble(step -> Math.pow(factor, step)).sum();
    return DT * (1 + WEIGHT * gain * gain) * sum;
  }

  private JsonNode robustness(String scenario) throws IOException {
    run("robustness", scenario).succeeded();
    return summary().path("robustness");
  }

  private Outcome run(String command, String scenario) throws IOException {
    return kinetic(
        command, Files.writeString(directory.resolve("s.conf"), scenario), "--out", out());
  }

  private JsonNode summary() throws IOException {
    return kinetic("summary", out(), "--json").json();
  }

  private Path out() {
    return directory.resolve("run");
  }
}
