package dev.kinetic.spark.simulate;

import static dev.kinetic.spark.TableFiles.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traits, noise, walls, users' costs and observables, on their way into the tables. */
class EveryFeatureTest {
  private final SmallScenario small = new SmallScenario();
  @TempDir Path run;

  @Test
  void oneThreeAndEightPartitionsGiveTheSameBits() {
    small.snapshotEvery = 9;
    Map<String, String> expected = Simulations.bits(run.resolve("1"), everyFeature());
    for (int partitions : new int[] {3, 8}) {
      small.partitions = partitions;
      assertThat(Simulations.bits(run.resolve("p" + partitions), everyFeature()))
          .isEqualTo(expected);
    }
  }

  @Test
  void theTablesHoldWhatTheAgentsShow() {
    small.agents = 3001;
    small.snapshotEvery = 20;
    Manifest manifest = Simulations.run(run, everyFeature());
    List<Row> agents = Simulations.rows(run, "agents");
    List<Row> first = Simulations.rows(run, "snapshots/step=0");
    assertThat(agents.get(0).schema().fieldNames()).endsWith("v2", "leader", "mass");
    assertThat(agents.stream().map(row -> number(row, "mass")).toList())
        .isEqualTo(first.stream().map(row -> number(row, "mass")).toList());
    assertThat(first).allMatch(row -> Math.abs(number(row, "x1")) <= 4);
    assertThat(number(Simulations.rows(run, "tracks").get(400 + 7), "leader"))
        .isEqualTo(number(agents.get(7), "leader"));

    List<Row> stats = Simulations.rows(run, "stats");
    Row last = stats.get(20);
    assertThat(number(last, "momentum"))
        .isCloseTo(mean(agents, row -> number(row, "mass") * number(row, "v1")), within(1e-12))
        .isEqualTo(manifest.details().at("/observables/momentum").asDouble());
    assertThat(number(last, "controlled_share"))
        .isPositive()
        .isLessThanOrEqualTo(mean(agents, row -> number(row, "leader") > 0 ? 1 : 0));
    assertThat(number(last, "mean_x1"))
        .isCloseTo(mean(agents, row -> number(row, "x1")), within(1e-12));
    double running = number(stats.get(19), "cost") + 0.01 * number(stats.get(19), "running_cost");
    assertThat(number(last, "cost"))
        .isCloseTo(running + mean(agents, row -> Math.pow(number(row, "x2"), 2)), within(1e-12))
        .isEqualTo(manifest.details().get("cost").asDouble());

    List<Row> x1 =
        Simulations.rows(run, "density").stream().filter(row -> row.get(2).equals("x1")).toList();
    assertThat(List.of(number(x1.get(0), "upper"), number(x1.get(21), "lower")))
        .containsExactly(-4.0, 4.0);
  }

  @Test
  void anObservableKeepsTheNameOfAColumnThatCameLater() {
    small.agents = 10;
    String keys = "model.order = 2\nmodel.dimension = 2\nobservables.Mean_x1 = \"7\"";
    Simulations.run(run, Problems.of(keys, small));
    Row first = Simulations.rows(run, "stats").get(0);
    assertThat(first.schema().fieldNames()).endsWith("Mean_x1", "control_effort", "mean_x2");
    assertThat(number(first, "Mean_x1")).isEqualTo(7);
  }

  /** The extremes of a pilot of 512 leave out about 0.2% a side, and the initial range 20%. */
  @Test
  void histogramsLeaveRoomForNoiseAndOnlyOpinionsAreWarnedOf() {
    small.box = new Interval(-1, 1);
    small.time = TimeGrid.of(10, 0.1);
    Scenario diffusion =
        Problems.of(
            "model.order = 1\nmodel.dimension = 1\nmodel.noise = 1\nmodel.actuation = 0", small);
    assertThat(Simulations.run(run, diffusion).warnings()).isEmpty();
    assertThat(number(Simulations.rows(run, "stats").get(10), "outside_count")).isGreaterThan(7000);
    assertThat(Simulations.rows(run, "density"))
        .filteredOn(bin -> Double.isInfinite(number(bin, "upper") - number(bin, "lower")))
        .hasSize(2 * 11)
        .allMatch(bin -> number(bin, "count") < 0.01 * small.agents);
  }

  private Scenario everyFeature() {
    return Problems.of(Problems.EVERY_FEATURE, small);
  }

  private static double mean(List<Row> rows, ToDoubleFunction<Row> value) {
    return rows.stream().mapToDouble(value).average().orElseThrow();
  }
}
