package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static dev.kinetic.jobs.cli.Outcome.shipped;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          run        | --set simulation.agent=5      | did you mean simulation.agents?
          run        | --set seed                    | --set takes key=value
          run        | --set seed 2                  | unexpected argument '2'
          run        | --overwrit                    | did you mean --overwrite
          run        | --conf simulation.steps=3     | a scenario's keys take --set
          run        | --jars nowhere.jar            | --jars: cannot read nowhere.jar
          run        | --initial nowhere.csv         | cannot read nowhere.csv: no such file
          run        | --set simulation.agents=2e9 --set model.dimension=256 --set simulation.partitions=1 | That needs
          check      | --set simulation.agents=2e9 --set model.dimension=256 --set simulation.partitions=1 | That needs
          train      | --network u-fn                | did you mean u-fnn?
          simulate   | --controller exakt            | did you mean exact?
          simulate   | --controller none,u-fnn       | run `kinetic train` first
          evaluate   | --overwrite                   | run `kinetic train` first
          mean-field | --overwrite                   | first-order model in one dimension
          report     | --overwrite                   | does not exist
          control    | --controller none             | --pairs
          control    | --pairs p.csv --steps 0       | --steps must be from 1
          sweep      | --vary seed=1,,2              | one of its values is empty
          sweep      | --vary seed=1..3,2            | has the same value twice
          sweep      | --vary seed=1 --vary seed=2   | names a key twice
          sweep      | --vary simulation.dt=0.1,1e-1 | are the same run
          sweep      | --vary simulation.dt=0.1,-1   | --vary: simulation.dt: must be positive
          sweep      | --vary seed=1..200 --vary simulation.steps=1..51 | at most 10000 combinations
          """)
  void areRefusedBeforeAnythingIsWritten(String command, String options, String message) {
    Path out = folder.resolve("out");
    Outcome outcome =
        kinetic(command, shipped("quickstart"), "--out", out, List.of(options.split(" ", -1)));
    assertThat(outcome.refusal()).contains(message);
    assertThat(out).doesNotExist();
  }

  @Test
  void aMisspeltCommandGetsASuggestion() {
    assertThat(kinetic("simulat", "a.conf").refusal()).contains("did you mean simulate");
  }

  @Test
  void helpIsAResultOnlyWhenAskedFor() {
    assertThat(kinetic("--help").succeeded().out()).contains("run", "sweep", "riccati");
    assertThat(kinetic().code()).isEqualTo(2);
    assertThat(kinetic().out()).isEmpty();
  }

  @Test
  void anUnstabilisableEquationNamesItsFile() throws IOException {
    Path file = Files.writeString(folder.resolve("e.json"), "{A: 2, B: 0, Q: 1, R: 1}");
    assertThat(kinetic("riccati", file).refusal()).contains("e.json: ", "not stabilisable");
  }

  @Test
  void aFaultInsideASparkTaskIsACleanMessage() throws IOException {
    String text =
        """
        model { name = custom, alignment = "sqrt(x1)" }
        samples.count = 100
        """;
    Path scenario = Files.writeString(folder.resolve("own.conf"), text);
    assertThat(kinetic("generate", scenario, "--out", folder.resolve("out")).refusal())
        .contains("alignment", "x1");
  }
}
