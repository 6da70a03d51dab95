package dev.kinetic.jobs.formats;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders of release 1.1.0. Expected values are what that release printed for them. */
class FormatTwoTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-2");

  @TempDir Path copy;

  @BeforeEach
  void copy() throws IOException {
    FileUtils.copyDirectory(FIXTURE.toFile(), copy.toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"leaders", "noisy", "sweep"})
  void itsSummaryIsUnchanged(String run) throws IOException {
    JsonNode then =
        new ObjectMapper().readTree(FIXTURE.resolve("printed/" + run + ".json").toFile());
    assertThat(kinetic("summary", copy.resolve(run), "--json").json()).isEqualTo(then);
  }

  @ParameterizedTest
  @CsvSource({"leaders, optimum, followers", "noisy, mean-field, spread"})
  void runningItAgainSkipsEveryStageAndWritesTheReport(String run, String last, String observable) {
    String progress =
        kinetic("run", copy.resolve(run + ".conf"), "--out", copy.resolve(run)).succeeded().err();
    assertThat(progress).contains(last + ": up to date").doesNotContain("started");
    assertThat(copy.resolve(run + "/report.html")).content().contains(observable, "</html>");
  }

  @Test
  void sweepingAgainRunsNothing() {
    String progress =
        kinetic(
                "sweep",
                copy.resolve("noisy.conf"),
                "--out",
                copy.resolve("sweep"),
                "--vary",
                "model.noise=0.2")
            .succeeded()
            .err();
    assertThat(progress).contains("up to date").doesNotContain("started");
  }

  /** That release stored 300 epochs where none were given, and the default is now auto. */
  @Test
  void aPolicyOfItsDefaultTrainingStaysUpToDate() {
    Path scenario = copy.resolve("usual.conf");
    for (String same : List.of("seed=1", "networks.policy.training.epochs=300")) {
      assertThat(
              kinetic("train", scenario, "--out", copy.resolve("usual"), "--set", same)
                  .succeeded()
                  .err())
          .contains("networks/policy: up to date");
    }
    assertThat(
            kinetic(
                    "train",
                    scenario,
                    "--out",
                    copy.resolve("usual"),
                    "--set",
                    "networks.policy.training.epochs=9")
                .refusal())
        .contains("epochs was 300, is now 9");
    assertThat(
            kinetic(
                    "sweep",
                    scenario,
                    "--out",
                    copy.resolve("usual-sweep"),
                    "--vary",
                    "cost.control-weight=2")
                .succeeded()
                .err())
        .contains("networks/policy: up to date")
        .doesNotContain("started");
  }

  @Test
  void itsPolicyGivesTheSameControls() throws IOException {
    String now =
        kinetic(
                "control",
                copy.resolve("leaders.conf"),
                "--out",
                copy.resolve("leaders"),
                "--pairs",
                copy.resolve("pairs.csv"),
                "--controller=policy")
            .succeeded()
            .out();
    String then = Files.readString(FIXTURE.resolve("printed/policy.csv"));
    assertThat(FormatOneTest.numbers(now))
        .isNotEmpty()
        .containsExactly(FormatOneTest.numbers(then), within(1e-5));
  }

  @Test
  void itsAgentsStartAnotherRunWithTheirTraits() throws IOException {
    Path next = copy.resolve("next");
    kinetic(
            "simulate",
            copy.resolve("leaders.conf"),
            "--out",
            next,
            "--controller=none",
            "--initial",
            copy.resolve("leaders/simulations/policy/agents"),
            "--set",
            "observables.leaders=mean(leader)")
        .succeeded();
    assertThat(
            kinetic("summary", next, "--json")
                .json()
                .at("/simulations/none/observables/leaders")
                .asDouble())
        .isEqualTo(0.4);
  }
}
