package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code controllers.NAME.from}, on the networks that earlier releases stored. */
class BorrowedNetworksTest {
  private static final Path STORED = Outcome.HOME.resolve("jobs/src/test/resources");
  private static final Path GAIN = STORED.resolve("format-1/run/networks/gain");
  private static final Path PLAIN_POLICY = STORED.resolve("format-2/usual/networks/policy");
  private static final String OPINIONS =
      """
      model { name = sznajd, parameters.beta = -2 }
      simulation { agents = 64, steps = 3 }, mean-field.cells = 20
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "format-1/scenario.conf, format-1/run, gain",
    "format-1/scenario.conf, format-1/run, u-rnn",
    "format-2/usual.conf, format-2/usual, policy",
    "format-2/leaders.conf, format-2/leaders, policy"
  })
  void itGivesTheBitsOfTheNetworkInItsOwnRun(String scenario, String run, String network)
      throws IOException {
    FileUtils.copyDirectory(
        STORED.resolve(run).toFile(),
        out().toFile(),
        file -> !file.getName().equals("simulations"));
    String from = "--set=controllers.lent.from=" + STORED.resolve(run + "/networks/" + network);
    kinetic(
            "simulate",
            STORED.resolve(scenario),
            "--out",
            out(),
            from,
            "--controller=lent," + network)
        .succeeded();

    JsonNode costs = kinetic("summary", out(), "--json").json().path("simulations");
    assertThat(costs.at("/lent/cost").asDouble())
        .isPositive()
        .isEqualTo(costs.path(network).path("cost").asDouble());
  }

  @Test
  void checkAndTheReportListWhatDiffers() throws IOException {
    Path scenario = write(OPINIONS + from("old", GAIN) + "optimum { clouds = 1, agents = 8 }");
    String difference = "model.parameters.beta was -1, is now -2";

    String checked = kinetic("check", scenario).succeeded().out();
    assertThat(checked).contains("simulations/old", "#   " + difference);
    kinetic("run", scenario, "--out", out()).succeeded();
    assertThat(out().resolve("report.html")).content().contains(difference, "\"BORROWED\"");
    assertThat(kinetic("summary", out(), "--json").json().at("/mean_field/old/cost").asDouble())
        .isPositive();
    // What check prints is itself a scenario.
    assertThat(kinetic("check", write(checked)).succeeded().out()).isEqualTo(checked);
  }

  @Test
  void aPolicyForARangeIsReportedOnAndLent() throws IOException {
    String model =
        "model { name = custom, order = 1, dimension = 1, self = a, parameters.a = 0 }\n";
    String sizes = "simulation { agents = 16, steps = 3 }, mean-field.controllers = []\n";
    String ranges =
        """
        uncertain.a = [0, 1], robustness { draws = 2, agents = 16 }
        networks.p { learns = policy, training { epochs = 2, batch-size = 8 } }
        """;
    kinetic("run", write(model + sizes + ranges), "--out", out()).succeeded();
    assertThat(out().resolve("report.html"))
        .content()
        .doesNotContain("networks/p is left out", "networks/p was made with");

    assertThat(
            kinetic("check", write(model + sizes + from("old", out().resolve("networks/p")))).out())
        .endsWith("another scenario:\n#   model.parameters.a was anywhere in [0,1], is now 0\n");
  }

  @Test
  void itsBytesAndNotItsPlaceDecideWhatIsUpToDate() throws IOException {
    Path moved = directory.resolve("my networks/café");
    FileUtils.copyDirectory(PLAIN_POLICY.toFile(), moved.toFile());
    List<Object> options = List.of("--out", out(), "--controller=old");
    kinetic("simulate", write(OPINIONS + from("old", PLAIN_POLICY)), options).succeeded();

    Path relative = write(OPINIONS + "controllers.old.from = \"my networks/café/\"");
    assertThat(kinetic("simulate", relative, options).succeeded().err()).contains("up to date");
    Files.write(moved.resolve("network.json"), Files.readAllBytes(GAIN.resolve("network.json")));
    assertThat(kinetic("simulate", relative, options).refusal())
        .contains("controllers.old.sha256 was");
  }

  @Test
  void theRefusalOfAnOutdatedPolicyLeadsToItsUse() throws IOException {
    FileUtils.copyDirectory(PLAIN_POLICY.toFile(), out().resolve("networks/policy").toFile());
    List<Object> longer =
        List.of(STORED.resolve("format-2/usual.conf"), "--out", out(), "--set=simulation.steps=5");
    String key = "controllers.stored.from = \"" + out().resolve("networks/policy") + "\"";

    assertThat(kinetic("run", longer).refusal()).contains(key);
    assertThat(kinetic("simulate", longer, "--overwrite").refusal()).contains(key);
    kinetic("simulate", longer, "--set", key, "--controller=stored").succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          format-2/usual/networks/policy   | model.dimension = 2 | trained for model.dimension = 1, but here it is 2
          format-2/usual/networks/policy   | model.order = 2     | trained for model.order = 1, but here it is 2
          format-1/run/networks/u-rnn      | model.dimension = 3 | trained for model.dimension = 1, but here it is 3
          format-2/leaders/networks/policy | model.dimension = 2 | reads the trait leader, which model.traits does not
          format-1/run/networks/gain       | model.self = 1      | this model and cost need [sqrt_dt, self
          format-1/run                     | seed = 1            | Name a network's own folder
          """)
  void aNetworkThatCannotFitIsRefusedByName(String folder, String line, String message)
      throws IOException {
    String model = "model { name = custom, order = 1, dimension = 1 }\n";
    assertThat(
            kinetic("check", write(model + from("old", STORED.resolve(folder)) + line)).refusal())
        .contains("s.conf:2: controllers.old.from: ", message);
  }

  private static String from(String name, Path folder) {
    return "controllers." + name + ".from = \"" + folder + "\"\n";
  }

  private Path write(String scenario) throws IOException {
    return Files.writeString(directory.resolve("s.conf"), scenario);
  }

  private Path out() {
    return directory.resolve("run");
  }
}
