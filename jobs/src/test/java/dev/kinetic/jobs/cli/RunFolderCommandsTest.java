package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static dev.kinetic.jobs.cli.Outcome.shipped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunFolderCommandsTest {
  @TempDir Path folder;

  @Test
  void runSkipsWhatIsDoneAndRefusesWhatHasChanged() throws IOException {
    Outcome first = opinions("run").succeeded();
    JsonNode summary = summary();

    assertThat(first.out().strip()).endsWith(out().resolve("report.html").toString());
    assertThat(first.out()).contains("controller", "mean field").doesNotContain("started");
    assertThat(summary.fieldNames())
        .toIterable()
        .containsExactly("fit", "simulations", "mean_field");
    assertThat(summary.at("/simulations/exact/cost").asDouble()).isPositive();
    assertThat(summary.at("/mean_field/optimal/cost").asDouble()).isPositive();
    assertThat(kinetic("summary", folder).refusal()).contains("but its a run is");
    assertThat(opinions("run").succeeded().err()).doesNotContain("started");

    assertThat(opinions("run", "--set", "seed=2").refusal()).contains("seed was 1, is now 2");
    assertThat(summary()).isEqualTo(summary);
    opinions("run", "--set", "seed=2", "--overwrite").succeeded();
    assertThat(summary().at("/simulations/none/cost"))
        .isNotEqualTo(summary.at("/simulations/none/cost"));
  }

  @Test
  void simulateWritesOnlyTheNamedController() throws IOException {
    opinions("simulate", "--controller", "none").succeeded();
    assertThat(summary().get("simulations").fieldNames()).toIterable().containsExactly("none");
  }

  @Test
  void usersIdsComeBackWithTheirOwnAgents() throws IOException {
    Path file = Files.writeString(folder.resolve("people.csv"), "ID;X\nÅsa;0,1\nBo;0,3\n");
    List<Object> options = List.of("--controller", "none", "--set", "simulation.steps=1");
    opinions("simulate", options, "--initial", file).succeeded();

    // Each moves dt = 0.1 of the way to the other.
    assertThat(opinionsById()).hasSize(2);
    assertThat(opinionsById().get("Åsa")).isCloseTo(0.12, within(1e-15));
    assertThat(opinionsById().get("Bo")).isCloseTo(0.28, within(1e-15));

    Path moved = Files.move(file, folder.resolve("moved.csv"));
    assertThat(opinions("simulate", options, "--initial", moved).succeeded().err())
        .doesNotContain("started");
    Files.writeString(moved, "ID;X\nÅsa;0,1\nBo;0,4\n");
    assertThat(opinions("simulate", options, "--initial", moved).refusal()).contains("--overwrite");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quickstart",
        "sznajd",
        "cucker-smale",
        "quasi-morse",
        "anisotropic",
        "hegselmann-krause",
        "dorsogna-mill"
      })
  void whatCheckPrintsIsTheSameScenario(String name) throws IOException {
    String printed = kinetic("check", shipped(name)).succeeded().out();
    Path copy = Files.writeString(folder.resolve(name + ".conf"), printed);
    JsonNode original = kinetic("check", shipped(name), "--json").json();

    assertThat(kinetic("check", copy, "--json").json().get("settings"))
        .isEqualTo(original.get("settings"));
    assertThat(original.get("outputs")).extracting(JsonNode::asText).contains("simulations/exact");
  }

  @Test
  void runTrainsOnlyTheNetworksThatAreSimulated() throws IOException {
    JsonNode plan =
        kinetic("check", shipped("quasi-morse"), "--json", "--set", "simulation.controllers=gain")
            .json();
    assertThat(plan.get("outputs"))
        .extracting(JsonNode::asText)
        .containsExactly("samples", "networks/gain", "fit", "simulations/gain", "optimum");
  }

  private Outcome opinions(String command, Object... options) {
    List<String> small =
        List.of(
            "--set=simulation.agents=500",
            "--set=simulation.steps=10",
            "--set=mean-field.cells=40");
    return kinetic(command, shipped("hegselmann-krause"), "--out", out(), small, List.of(options));
  }

  private Map<String, Double> opinionsById() {
    var table = new org.apache.hadoop.fs.Path(out().resolve("simulations/none/agents").toString());
    Map<String, Double> opinions = new HashMap<>();
    try (TableReader rows = Tables.read(new Storage(new Configuration()), table, "id", "x1")) {
      while (rows.next()) {
        opinions.put(rows.getString("id"), rows.getDouble("x1"));
      }
    }
    return opinions;
  }

  private JsonNode summary() throws IOException {
    return kinetic("summary", out(), "--json").json();
  }

  private Path out() {
    return folder.resolve("a run");
  }
}
