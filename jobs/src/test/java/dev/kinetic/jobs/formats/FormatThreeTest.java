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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder of format 3. Expected values are what was printed when it was written. */
class FormatThreeTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-3");

  @TempDir Path copy;

  @Test
  void itIsUpToDateAndGivesTheSameSummaryAndControls() throws IOException {
    FileUtils.copyDirectory(FIXTURE.toFile(), copy.toFile());
    List<Object> run = List.of(copy.resolve("leaders.conf"), "--out", copy.resolve("leaders"));

    assertThat(kinetic("run", run).succeeded().err())
        .contains("optimum: up to date")
        .doesNotContain("started");
    assertThat(kinetic("summary", copy.resolve("leaders"), "--json").json())
        .isEqualTo(new ObjectMapper().readTree(FIXTURE.resolve("printed/leaders.json").toFile()));
    String controls =
        kinetic("control", run, "--pairs", copy.resolve("pairs.csv"), "--controller=policy")
            .succeeded()
            .out();
    assertThat(FormatOneTest.numbers(controls))
        .isNotEmpty()
        .containsExactly(
            FormatOneTest.numbers(Files.readString(FIXTURE.resolve("printed/policy.csv"))),
            within(1e-5));
  }
}
