package dev.kinetic.jobs.formats;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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

/** Folders of format 3. Expected values are what was printed when they were written. */
class FormatThreeTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-3");

  @TempDir Path copy;

  @BeforeEach
  void copyTheFixture() throws IOException {
    FileUtils.copyDirectory(FIXTURE.toFile(), copy.toFile());
  }

  @ParameterizedTest
  @CsvSource({"run,leaders,optimum", "run,flock,robustness", "calibrate,school,calibration"})
  void itIsUpToDateAndGivesTheSameSummary(String command, String name, String lastOutput)
      throws IOException {
    assertThat(kinetic(command, folder(name)).succeeded().err())
        .contains(lastOutput + ": up to date")
        .doesNotContain("started");
    assertThat(kinetic("summary", copy.resolve(name), "--json").json())
        .isEqualTo(new ObjectMapper().readTree(copy.resolve("printed/" + name + ".json").toFile()));
    assertThat(copy.resolve(name + "/report.html")).isNotEmptyFile();
  }

  @Test
  void thePoliciesGiveTheSameControls() throws IOException {
    requireControls("policy.csv", folder("leaders"), "--pairs", copy.resolve("pairs.csv"));
    requireControls(
        "birds.csv", folder("flock"), "--agents", copy.resolve("birds.csv"), "--time=0.1");
  }

  @Test
  void theFittedScenarioRuns() {
    Path fitted = copy.resolve("school/calibration/fitted.conf");
    assertThat(kinetic("simulate", fitted, "--out", copy.resolve("next")).succeeded().out())
        .containsPattern("none +4 ");
  }

  private List<Object> folder(String name) {
    return List.of(copy.resolve(name + ".conf"), "--out", copy.resolve(name));
  }

  private void requireControls(String printed, List<Object> folder, Object... options)
      throws IOException {
    String controls =
        kinetic("control", folder, "--controller=policy", List.of(options)).succeeded().out();
    assertThat(FormatOneTest.numbers(controls))
        .isNotEmpty()
        .containsExactly(
            FormatOneTest.numbers(Files.readString(copy.resolve("printed/" + printed))),
            within(1e-5));
  }
}
