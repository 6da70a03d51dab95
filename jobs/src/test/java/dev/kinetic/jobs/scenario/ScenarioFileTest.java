package dev.kinetic.jobs.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFileTest {
  private static final String MODEL = "model { name = custom }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          simulation.agent = 5            | simulation.agent: unknown key; did you mean simulation.agents?
          agents = 5                      | agents: unknown key; did you mean simulation.agents?
          networks.a.epochs = 5           | did you mean networks.a.training.epochs?
          cost.colour = red               | cost.colour: unknown key; the nearest is cost.
          simulation.agents = many        | simulation.agents: must be a whole number from 2 to
          simulation.agents = 2.5         | simulation.agents: must be a whole number
          simulation.dt = -1              | simulation.dt: must be positive, not -1
          simulation = 3                  | simulation: must be a block
          simulation.epsilon = 0.01       | simulation.epsilon: epsilon is 0.01, but must be at least
          simulation { dt = [1, 2], steps = 3 }   | simulation.steps: is 3, but dt lists 2 steps
          simulation.controllers = [exakt]        | did you mean exact?
          simulation.controllers = [none, none]   | names a controller twice
          model.name = cuker-smale        | did you mean cucker-smale?
          model.dimension = 257           | model.dimension: must be a whole number from 1 to 256
          model { name = anisotropic, dimension = 65 } | model.dimension: a pair of anisotropic has 260
          model { name = sznajd, beta = 1 }       | did you mean model.parameters.beta?
          model { name = sznajd, self = "1" }     | model.self: sznajd has its own law
          model { name = sznajd, order = 2 }      | model.order: sznajd has order 1
          model.alignment = "1 + * r"     | model.alignment: column 5:
          model.alignment = 2 * r         | a formula or a path must stand in "double quotes"
          model.alignment = 1/(1+r)       | a formula or a path must stand in "double quotes"
          simulation.dt = 0,05            | a comma ends a value
          simulation.agents = 1,000,000   | a comma ends a value
          simulation.agents = 2.500       | with no thousands mark, not 2.500
          simulation { steps = , dt = 1 } | steps: the key has no value
          simulation { steps = }          | steps: the key has no value
          seed = # to be chosen           | seed: the key has no value
          [simulation]                    | this looks like YAML or TOML
          simulation.initial.position = [0, 1]    | must be a block, like position { uniform
          cost.target = [1, 2, 3]         | cost.target: has 3 values, but the dimension is 2
          cost.target = concensus         | cost.target: must be consensus, a number, or a list
          cost.control-weight = 0         | cost.control-weight: must be positive
          samples.box = [1, -1]           | samples.box: [1.0, -1.0] is not a finite, rising range
          samples.dt = [0, 1]             | samples.dt: must be above 0
          networks.exact {}               | networks.exact: is the name of a built-in controller
          networks."../up" {}             | the name becomes a folder
          seed = ${HOME}                  | Could not resolve substitution
          simulation.initial.position { uniform = 1, normal {} } | normal: cannot stand beside uniform
          simulation.initial.position.density.formula = x        | needs model.dimension = 1
          simulation.initial.position.normal.std = -1            | normal.std: must be at least 0
          simulation.initial.mixture = [{}, { weight = 0 }]      | mixture[2].weight: must be positive
          include "nowhere.conf"          | include: cannot read
          include "s.conf"                | s.conf includes itself
          include classpath("a.conf")     | only files can be included
          include url("file:/a.conf")     | only files can be included
          include "file:/a.conf"          | only files can be included
          """)
  void aFaultNamesItsFileLineAndKey(String line, String message) throws IOException {
    Path file = write("s.conf", MODEL + "# a comment\n" + line + "\n");
    assertThatThrownBy(() -> read(file).scenario())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ":3: ")
        .hasMessageContaining(message);
  }

  @Test
  void aBlockLeftOpenIsSaidToBe() throws IOException {
    Path file = write("s.conf", "model {\n  name = sznajd\n");
    assertThatThrownBy(() -> read(file)).hasMessageEndingWith("ends before a { or a [ is closed");
  }

  @Test
  void includesAndPopulationsAreRelativeToTheFileThatNamesThem() throws IOException {
    Path main = write("main.conf", "include \"parts/a\"\nseed = 7");
    Path a = write("parts/a.conf", "include file(\"b.conf\")\nseed = 3");
    Path b = write("parts/b.conf", MODEL + "simulation.initial.file = \"birds.csv\"");
    Scenario scenario = read(main).scenario();

    assertThat(scenario.name()).isEqualTo("main");
    assertThat(scenario.seed()).isEqualTo(7);
    assertThat(scenario.simulation().initial())
        .isEqualTo(new Initial.File(folder.resolve("parts/birds.csv").toString()));
    assertThat(read(main).startingFrom("my birds.csv").scenario().simulation().initial())
        .isEqualTo(new Initial.File("my birds.csv"));
    assertThat(read(main).files())
        .extracting(UserFile::name)
        .containsExactly(main.toString(), a.toString(), b.toString());

    write("parts/b.conf", MODEL + "sede = 1");
    assertThatThrownBy(() -> read(main).scenario()).hasMessageStartingWith(b + ":2: sede: ");
  }

  @Test
  void overridesReplaceKeysAndReachSubstitutions() throws IOException {
    String text =
        """
        simulation { dt = 0.1, steps = 9, initial.position.uniform = [0, 1] }
        cost.control-weight = ${simulation.dt}
        seed = 5
        """;
    ScenarioFile file = read(write("s.conf", MODEL + text));
    Map<String, String> keys =
        file.set("simulation.dt=.25")
            .set("seed=null")
            .set("model.alignment=r < 1 ? 1 / (1 + r^2) : 0")
            .set("simulation.initial.position.normal.std=[1, 2]")
            .scenario()
            .keys()
            .values();

    assertThat(keys)
        .containsEntry("cost.control-weight", "0.25")
        .containsEntry("seed", "1")
        .containsEntry("model.alignment", "\"r < 1 ? 1 / (1 + r^2) : 0\"")
        .containsEntry("simulation.initial.position.normal.std", "[1,2]")
        .doesNotContainKey("simulation.initial.position.uniform");
    ScenarioFile listed = file.set("cost.control-weight=1").set("simulation.dt=[0.1, 0.2]");
    assertThat(listed.scenario().simulation().time().steps()).isEqualTo(2);
    assertThatThrownBy(() -> file.set("seed=x").scenario()).hasMessageStartingWith("--set: seed: ");
  }

  @Test
  void equalMeaningsHaveEqualKeys() throws IOException {
    String plain = "cost.target = [1, 1], simulation { agents = 1000, dt = 0.5 }";
    String other = "cost { target = 1.0 }\nsimulation.agents = 1e3\nsimulation.dt = [\"5e-1\"]";
    assertThat(read(write("b.conf", MODEL + other)).scenario().keys())
        .isEqualTo(read(write("a.conf", MODEL + plain)).scenario().keys());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void aFileFromAWordProcessorMeansTheSame(String charset) throws IOException {
    Path file = folder.resolve("saved.conf");
    String saved = "\uFEFF# été\r\nmodel {\r\n\tname = Custom\r\n\tself = “2 * r”\r\n}\r\n";
    Files.writeString(file, saved, Charset.forName(charset));
    Path clean = write("clean.conf", "model { name = custom, self = \"2 * r\" }");
    assertThat(read(file).scenario().keys()).isEqualTo(read(clean).scenario().keys());
  }

  @Test
  void limitsAreRefusedByName() throws IOException {
    Map<String, String> limits =
        Map.of(
            "#".repeat(Sources.MAX_BYTES),
            "larger than the limit",
            "seed = " + "[".repeat(100_000),
            "nested too deeply",
            "seed = 1\n" + "seed = ${seed}${seed}\n".repeat(Sources.MAX_JOINS + 1),
            "join two substitutions",
            "include \"empty\"\n".repeat(Sources.MAX_FILES),
            "at most 64 files",
            "model.self = \"" + "r + ".repeat(1000) + "r\"",
            "4000");
    write("empty.conf", "");
    for (var limit : limits.entrySet()) {
      Path file = write("s.conf", MODEL + limit.getKey());
      assertThatThrownBy(() -> read(file).scenario())
          .isInstanceOf(InputException.class)
          .hasMessageContaining(limit.getValue());
    }
  }

  private static ScenarioFile read(Path file) {
    return ScenarioFile.read(file.toString());
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
