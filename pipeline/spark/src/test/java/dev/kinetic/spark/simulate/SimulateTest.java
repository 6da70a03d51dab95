package dev.kinetic.spark.simulate;

import static dev.kinetic.spark.TableFiles.number;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.input.ImportPopulation;
import dev.kinetic.spark.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateTest {
  private final SmallScenario scenario = new SmallScenario();
  @TempDir Path run;

  @Test
  void theTablesAgreeWithTheSnapshotsAndWithEachOther() {
    scenario.time = new TimeGrid(4, List.of(0.01, 0.02, 0.04, 0.08), 0);
    scenario.snapshotEvery = 2;
    Manifest manifest = Simulations.run(run, scenario);
    List<Row> stats = Simulations.rows(run, "stats");
    assertThat(stats.stream().mapToDouble(row -> number(row, "time")).toArray())
        .containsExactly(new double[] {0, 0.01, 0.03, 0.07, 0.15}, within(1e-15));
    double cost = 0;
    for (int step = 0; step < 4; step++) {
      assertThat(number(stats.get(step), "cost")).isEqualTo(cost);
      cost += scenario.time.dt(step) * number(stats.get(step), "running_cost");
    }
    assertThat(number(stats.get(4), "cost"))
        .isEqualTo(cost)
        .isEqualTo(manifest.details().get("cost").asDouble());

    List<Row> middle = Simulations.rows(run, "snapshots/step=2");
    double[] v2 = middle.stream().mapToDouble(row -> number(row, "v2")).toArray();
    assertThat(Arrays.stream(v2).average().orElseThrow())
        .isCloseTo(number(stats.get(2), "mean2"), within(1e-14));
    List<Row> density = Simulations.rows(run, "density");
    assertThat(density.stream().collect(groupingBy(row -> row.get(0) + row.getString(2))).values())
        .hasSize(5 * 5)
        .allMatch(bins -> bins.stream().mapToDouble(bin -> number(bin, "count")).sum() == 20_011);
    Row bin =
        density.stream()
            .filter(row -> row.getInt(0) == 2 && row.getString(2).equals("v2"))
            .toList()
            .get(9);
    assertThat(List.of(number(bin, "lower"), number(bin, "upper"))).containsExactly(-1.0, -0.5);
    long inside = Arrays.stream(v2).filter(v -> v >= -1 && v < -0.5).count();
    assertThat(number(bin, "density")).isEqualTo(inside / (20_011 * 0.5));
    assertThat(number(Simulations.rows(run, "tracks").get(2 * 400 + 7), "v2")).isEqualTo(v2[7]);
    assertThat(middle).allMatch(row -> number(row, "time") == number(stats.get(2), "time"));
    assertThat(middle.stream().mapToDouble(row -> number(row, "x2")).average().orElseThrow())
        .isCloseTo(number(stats.get(2), "mean_x2"), within(1e-14));
    assertThat(number(stats.get(2), "control_effort"))
        .isPositive()
        .isCloseTo(
            number(stats.get(2), "running_cost") - number(stats.get(2), "variance"), within(1e-13));
    List<Row> last = Simulations.rows(run, "snapshots/step=4");
    List<Row> agents = Simulations.rows(run, "agents");
    for (String column : agents.get(0).schema().fieldNames()) {
      assertThat(last.stream().map(row -> number(row, column)).toList())
          .isEqualTo(agents.stream().map(row -> number(row, column)).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anOverflowNamesTheFirstStepAndTheUsersId(int partitions) throws IOException {
    // Only the agent that starts fast is too stiff for dt: its speed is about cubed at each step.
    StringBuilder csv = new StringBuilder("id,x1,v1\n");
    for (int agent = 0; agent < 3000; agent++) {
      csv.append("bird-" + agent + "," + agent + "," + (agent == 2500 ? "1e60" : "1") + "\n");
    }
    scenario.model = Models.quasiMorse(1, Cost.consensus(0.005));
    scenario.partitions = partitions;
    importPopulation(csv);
    assertThatThrownBy(() -> LocalSpark.run(run, new Simulate(scenario.build(), "none", Map.of())))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "agent 'bird-2500'", "at step 1.", "simulation.dt is probably too large");
    assertThat(run.resolve("simulations/none")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void usersIdsComeBack(int partitions) throws IOException {
    scenario.model = Models.cuckerSmale(1, Cost.consensus(0.005));
    scenario.partitions = partitions;
    scenario.time = TimeGrid.of(1, 0.5);
    importPopulation("id,x1,v1\n70,0,2\n-3,10,4\n9000000000,20,6\n");
    Simulations.run(run, scenario);
    assertThat(Simulations.rows(run, "agents").stream().map(row -> row.get(0) + " " + row.get(1)))
        .containsExactly("70 1.0", "-3 12.0", "9000000000 23.0");
  }

  @Test
  void opinionsThatLeaveTheirRangeAreCountedAndKept() {
    scenario.model = Models.sznajd(1, new Cost(List.of(0.0), 0.05));
    scenario.box = new Interval(-1, 1);
    scenario.time = TimeGrid.of(1, 0.9);
    Manifest free = LocalSpark.run(run, new Simulate(scenario.build(), "none", Map.of()));
    long outside =
        TableFiles.rows(run.resolve("simulations/none/agents")).stream()
            .filter(row -> Math.abs(number(row, "x1")) > 1)
            .count();
    assertThat(outside).isPositive();
    assertThat(free.warnings())
        .singleElement()
        .asString()
        .contains("up to " + outside + " of 20011", "from step 1");
    scenario.time = TimeGrid.of(20, 0.01);
    assertThat(Simulations.run(run, scenario).warnings()).isEmpty();
  }

  private void importPopulation(CharSequence csv) throws IOException {
    scenario.initialFile = Files.writeString(run.resolve("agents.csv"), csv).toString();
    LocalSpark.run(run, new ImportPopulation(LocalSpark.folder(run), scenario.build()));
  }
}
