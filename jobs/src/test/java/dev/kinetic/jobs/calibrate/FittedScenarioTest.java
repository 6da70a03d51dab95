package dev.kinetic.jobs.calibrate;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** What a fit leaves in its folder. */
class FittedScenarioTest extends CalibrationFixture {
  private Path fitted() {
    return run().resolve("calibration/fitted.conf");
  }

  @Test
  void itRunsFromTheFirstFrameAndIsMadeAgainOnlyForAChange() throws IOException {
    record("frame,id,x", Tracks.of(10, 40, 1, Tracks.consensus(0.1)));
    String scenario =
        CONSENSUS
            + "simulation { steps = 3, controllers = [none] }, mean-field.controllers = [], robustness { draws = 4, agents = 8 }";
    JsonNode fit = fit(scenario);

    kinetic("run", fitted(), "--out", run()).succeeded();

    JsonNode settings = kinetic("check", fitted(), "--json").json().get("settings");
    assertThat(settings.get("model.parameters.pull").asDouble()).isEqualTo(value(fit, "pull"));
    assertThat(settings.get("uncertain.pull"))
        .containsExactly(fit.at("/parameters/pull/lower"), fit.at("/parameters/pull/upper"));
    assertThat(settings.get("simulation.dt").asDouble()).isEqualTo(Tracks.DT);
    assertThat(kinetic("summary", run(), "--json").json().at("/simulations/none/agents").asInt())
        .isEqualTo(10);
    assertThat(Files.readString(run().resolve("report.html")))
        .contains("held-out frames of the recording")
        .doesNotContain("calibration is left out", "recording is left out");

    assertThat(calibrate(scenario).succeeded().err()).doesNotContain("started");
    assertThat(calibrate(scenario, "--set=cost.control-weight=2", "--overwrite").succeeded().err())
        .contains("recording: up to date", "calibration: done");
    record("frame,id,x", Tracks.of(11, 40, 1, Tracks.consensus(0.1)));
    assertThat(calibrate(scenario, "--set=cost.control-weight=2").refusal())
        .contains("calibration.file.content");
  }

  @Test
  void itKeepsTheScenariosOwnAgentsAndStepsWhereverItIsRead() throws IOException {
    record("frame,id,x", Tracks.of(10, 5, 1, Tracks.consensus(0)));
    Files.writeString(
        folder.resolve("more.conf"), "networks { b {}, a {} }, networks.b.training.epochs = null");
    fit(
        CONSENSUS
            + "include \"more.conf\"\nsimulation { dt = 0.5, initial { file = tracks.csv, where.frame = 2 } }");

    JsonNode settings = kinetic("check", fitted(), "--json").json().get("settings");

    assertThat(settings.get("simulation.dt").asDouble()).isEqualTo(0.5);
    assertThat(settings.get("simulation.initial.file").asText())
        .isEqualTo(folder.resolve("tracks.csv").toString());
    assertThat(settings.get("simulation.controllers"))
        .map(JsonNode::asText)
        .containsExactly("none", "exact", "a", "b");
  }

  /** Without noise the law is 2 at every distance, and the run is the recording itself. */
  @Test
  void theCurvesOfAnExactFitAgree() throws IOException {
    record("frame,id,x", Tracks.of(20, 20, 1, Tracks.consensus(0)));
    fit(CONSENSUS + "observables.gap = \"mean(r)\"");

    RunFolder stored = RunFolder.open(run().toString(), new Configuration());
    Set<String> names = new HashSet<>();
    try (TableReader row = Tables.read(stored.storage(), stored.path("calibration/curves"))) {
      while (row.next()) {
        names.add(row.getString("name"));
        if (!row.getString("kind").equals("residuals")) {
          double expected = row.getString("kind").equals("law") ? 2 : row.getDouble("recorded");
          assertThat(List.of(row.getDouble("recorded"), row.getDouble("fitted")))
              .allSatisfy(value -> assertThat(value).isCloseTo(expected, within(1e-6)));
        }
      }
    }
    assertThat(names).containsExactlyInAnyOrder("attraction", "density", "gap", "variance of x");
  }
}
