package dev.kinetic.jobs.sweep;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.cli.Outcome;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  /** The 97.5% point of Student's t with two degrees of freedom, from its closed form. */
  private static final double T = 0.95 / Math.sqrt(2 * 0.975 * 0.025);

  @TempDir Path folder;
  private Path scenario;

  @BeforeEach
  void writeScenario() throws IOException {
    String text =
        """
        model { name = cucker-smale, dimension = 2 }
        samples.count = 200
        networks.gain { learns = gain, layers = [{ units = 2 }], training.epochs = 1 }
        simulation { agents = 200, steps = 5, controllers = exact }
        """;
    scenario = Files.writeString(folder.resolve("small.conf"), text);
  }

  @Test
  void meansAndIntervalsAreThoseOfSeparateRuns() throws IOException {
    sweep("--vary", "seed=1..3", "--vary", "cost.control-weight=0.1,1").succeeded();
    List<Double> costs = new ArrayList<>();
    for (int seed = 1; seed <= 3; seed++) {
      Path out = folder.resolve("alone" + seed);
      kinetic(
              "simulate",
              scenario,
              "--out",
              out,
              "--set=cost.control-weight=1",
              "--set=seed=" + seed)
          .succeeded();
      costs.add(kinetic("summary", out, "--json").json().at("/simulations/exact/cost").asDouble());
    }
    double mean = costs.stream().mapToDouble(cost -> cost / 3).sum();
    double variance = costs.stream().mapToDouble(cost -> (cost - mean) * (cost - mean) / 2).sum();
    double margin = T * Math.sqrt(variance / 3);

    assertThat(column("costs", "value1")).containsExactly(0.1, 1.0);
    assertThat(column("costs", "cost").get(1)).isCloseTo(mean, withinPercentage(1e-10));
    assertThat(column("costs", "cost_lower").get(1))
        .isCloseTo(mean - margin, withinPercentage(1e-6));
    assertThat(column("costs", "cost_upper").get(1))
        .isCloseTo(mean + margin, withinPercentage(1e-6));
    assertThat(column("runs", "cost")).hasSize(6).containsAll(costs);
    JsonNode row = kinetic("summary", out(), "--json").json().at("/sweep/1");
    assertThat(row.at("/values/cost.control-weight").asText()).isEqualTo("1");
    assertThat(row.get("cost").asDouble()).isEqualTo(column("costs", "cost").get(1));
    assertThat(out().resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void aStageThatAKeyDoesNotAffectRunsOnce() {
    String log =
        sweep("--set=simulation.controllers=gain", "--vary=simulation.agents=100,200,300")
            .succeeded()
            .err();
    assertThat(log).containsOnlyOnce("samples: started").containsOnlyOnce("networks/gain: started");
    assertThat(column("costs", "cost")).hasSize(3).doesNotHaveDuplicates();
    assertThat(column("costs", "cost_lower")).allMatch(lower -> lower.isNaN());
  }

  @Test
  void observablesHaveTheMeanAndIntervalOfTheirRuns() throws IOException {
    // The name is also that of a column of the sweep's tables.
    String observable = "--set=observables.seed=\"mean(v1^2 + v2^2) - mean(v1)^2 - mean(v2)^2\"";
    Outcome outcome = sweep(observable, "--vary=seed=1..3").succeeded();
    List<Double> runs = column("observable-runs", "last");
    double mean = runs.stream().mapToDouble(last -> last / 3).sum();
    double variance = runs.stream().mapToDouble(last -> (last - mean) * (last - mean) / 2).sum();

    // That formula is the variance, which the simulation finds in its own way.
    assertThat(mean).isCloseTo(column("costs", "variance").get(0), withinPercentage(1e-8));
    assertThat(column("observables", "last").get(0)).isCloseTo(mean, withinPercentage(1e-10));
    assertThat(column("observables", "last_upper").get(0))
        .isCloseTo(mean + T * Math.sqrt(variance / 3), withinPercentage(1e-6));
    JsonNode row = kinetic("summary", out(), "--json").json().at("/sweep/0");
    assertThat(row.at("/observables_lower/seed").asDouble())
        .isEqualTo(column("observables", "last_lower").get(0));
    assertThat(outcome.out()).contains("mean last value");
  }

  @Test
  void aPolicyIsSharedOnlyWhereItsSettingsAreTheSame() {
    String log =
        sweep(
                "--set=networks.p={ learns = policy, training { epochs = 2, batch-size = 16 } }",
                "--set=simulation.controllers=p",
                "--vary=simulation.agents=100,200",
                "--vary=simulation.steps=3,4")
            .succeeded()
            .err();
    assertThat(log.lines().filter(line -> line.equals("networks/p: started"))).hasSize(2);
    assertThat(column("costs", "cost")).hasSize(4).doesNotHaveDuplicates();
  }

  @Test
  void aLongerSweepComputesOnlyItsNewRuns() {
    sweep("--vary=seed=2,3").succeeded();
    assertThat(sweep("--vary=seed=1..3").refusal())
        .contains("--overwrite")
        .doesNotContain("started");
    assertThat(sweep("--vary=seed=1..3", "--overwrite").succeeded().err())
        .containsOnlyOnce("simulations/exact: started");
    assertThat(column("runs", "cost")).hasSize(3);
  }

  @Test
  void aKeyThatChangesNoResultIsNamed() throws IOException {
    String log =
        sweep("--vary=samples.count=100,200", "--vary=simulation.steps=2,3").succeeded().err();
    String warning = "every value of samples.count gives the same results";
    assertThat(log).containsOnlyOnce("warning").contains(warning);
    assertThat(Files.readString(out().resolve("report.html"))).contains(warning);
  }

  @Test
  void aRunThatDivergesIsNamed() {
    Outcome outcome =
        sweep("--set=simulation.controllers=none", "--vary=model.parameters.strength=1,1e300");
    assertThat(outcome.refusal()).contains("with model.parameters.strength = 1e300: ");
  }

  @Test
  void commasInsideAValueDoNotSplitIt() {
    assertThat(Axis.parse("k=[0, 1], max(r, 1),\"a,b\", {a = 1, b = 2},8..10").values())
        .containsExactly("[0, 1]", "max(r, 1)", "\"a,b\"", "{a = 1, b = 2}", "8", "9", "10");
  }

  private Outcome sweep(String... options) {
    return kinetic("sweep", scenario, "--out", out(), List.of(options));
  }

  private List<Double> column(String table, String name) {
    var path = new org.apache.hadoop.fs.Path(out().resolve("sweep/" + table).toString());
    List<Double> values = new ArrayList<>();
    try (TableReader rows = Tables.read(new Storage(new Configuration()), path, name)) {
      while (rows.next()) {
        values.add(rows.getDouble(name));
      }
    }
    return values;
  }

  private Path out() {
    return folder.resolve("a sweep [1]");
  }
}
