package dev.kinetic.jobs.formats;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A run folder of the first release. Expected values are what that release printed for it. */
class FormatOneTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1");
  private static final String SCENARIO = FIXTURE.resolve("scenario.conf").toString();

  @TempDir Path run;

  @BeforeEach
  void copy() throws IOException {
    FileUtils.copyDirectory(FIXTURE.resolve("run").toFile(), run.toFile());
  }

  static double[] numbers(String csv) {
    return csv.lines()
        .skip(1)
        .flatMap(line -> Arrays.stream(line.split(",")))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static List<String> agents(Path folder, String table) {
    RunFolder opened = RunFolder.open(folder.toString(), new Configuration());
    List<String> agents = new ArrayList<>();
    try (TableReader rows = Tables.read(opened.storage(), opened.path(table))) {
      while (rows.next()) {
        agents.add(rows.getString("id") + " at " + rows.getDouble("x1"));
      }
    }
    return agents;
  }

  @Test
  void itFitsTheSchemas() throws IOException {
    new DataSchemas(1).check(run, "first order", "isotropic model", "pair network");
  }

  @Test
  void itsSummaryIsUnchanged() throws IOException {
    JsonNode then = new ObjectMapper().readTree(FIXTURE.resolve("printed/summary.json").toFile());
    assertThat(kinetic("summary", run, "--json").json()).isEqualTo(then);
  }

  @Test
  void runningItAgainSkipsEveryStageAndWritesTheReport() {
    String progress = kinetic("run", SCENARIO, "--out=" + run).succeeded().err();
    assertThat(progress).contains("mean-field: up to date").doesNotContain("started");
    assertThat(run.resolve("report.html")).content().contains("u-rnn", "</html>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gain", "u-rnn"})
  void itsNetworksGiveTheSameControls(String network) throws IOException {
    String pairs = "--pairs=" + FIXTURE.resolve("pairs.csv");
    String now =
        kinetic("control", SCENARIO, "--out=" + run, pairs, "--controller=" + network)
            .succeeded()
            .out();
    String then = Files.readString(FIXTURE.resolve("printed/" + network + ".csv"));
    // Networks compute in single precision, in an order that a release may change.
    assertThat(numbers(now)).isNotEmpty().containsExactly(numbers(then), within(1e-5));
  }

  @Test
  void itsAgentsStartAnotherRun(@TempDir Path next) {
    String table = "simulations/gain/agents";
    String initial = "--initial=" + run.resolve(table);
    kinetic("simulate", SCENARIO, "--out=" + next, initial, "--controller=exact").succeeded();
    assertThat(agents(next, "population")).hasSize(5).isEqualTo(agents(run, table));
  }
}
