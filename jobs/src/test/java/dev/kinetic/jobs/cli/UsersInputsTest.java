package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.Stages;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scenarios and files as people write them, through the commands. */
class UsersInputsTest {
  private static final String STILL = "model { name = custom, order = 1, dimension = 1 }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          simulation.agents = 10.000                                | :2: simulation.agents: 10.000 is read as 10
          simulation.controllers += exact                           | :2: simulation.controllers: += drops the default ["none","exact"]
          simulation { agents = 10000, dt = 1.000 }                 |
          simulation.controllers = [none];simulation.controllers += exact |
          """)
  void aLikelySlipIsPointedOut(String lines, String warning) throws IOException {
    Path file = write("s.conf", "model.name = sznajd\n" + lines.replace(';', '\n'));
    String said = kinetic("check", file).succeeded().err();
    if (warning == null) {
      assertThat(said).isEmpty();
    } else {
      assertThat(said).startsWith("warning: " + file + warning);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model { noise = a, parameters { a = 1, A = 2 } }         | model.parameters.A: no formula uses A, so it has no effect; did you mean a?
          model { parameters.custom = 1 }                          | no formula uses custom, so it has no effect
          model { alignment = "β", parameters.beta = 1 }           |
          model.parameters.w = 1, cost.terminal = "1 +\\nw"      |
          model.parameters.w = 1, observables.far = "mean(x1 > w)" |
          model.parameters.w = 1, simulation.initial.position.mixture = [{ density { formula = "w + x", range = [0, 1] } }] |
          """)
  void aParameterThatNoFormulaUsesIsPointedOut(String keys, String warning) throws IOException {
    String said = kinetic("check", write("s.conf", STILL + keys)).succeeded().err();
    if (warning == null) {
      assertThat(said).doesNotContain("warning");
    } else {
      assertThat(said).containsOnlyOnce("warning").contains(warning);
    }
  }

  @Test
  void aKeyWithoutAValueIsBlamedOnItsOwnLine() throws IOException {
    String text = STILL + "cost.control-weight = \n\n# why\nsimulation {\n  agents = 2500\n}\n";
    assertThat(kinetic("check", write("s.conf", text)).refusal())
        .contains("s.conf:2: cost.control-weight: the key has no value");
  }

  /** With dt = 1, the agent at 0 moves by its alignment times the distance r = 2. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 – r                       | -1
          −r² + 10⁻¹ × r              | -3.8
          (r ≤ 2) + (r ≥ 3) + (r ≠ 2) | 1
          cos(π)                      | -1
          β ÷ gamma                   | 0.75
          """)
  void aFormulaMayBePastedFromAPaper(String formula, double value) throws IOException {
    String model = "model { alignment = \"" + formula + "\", parameters { beta = 3, γ = 4 } }";
    assertThat(control(STILL + model, "dt,xa1,xb1\n1,0,2", "--controller", "none").get(0))
        .hasEntrySatisfying(
            "next_xa1", x -> assertThat(Double.parseDouble(x)).isCloseTo(2 * value, within(1e-14)));
  }

  @Test
  void pairsHaveTheirTimeAndTraits() throws IOException {
    String model = "model { traits.push = 10, force = \"push * t\" }";
    List<Map<String, String>> steps =
        control(
            STILL + model, "dt,xa1,xb1,t,push_a\n0.5,0,0,3,2", "--controller=none", "--steps=2");
    assertThat(steps).extracting(step -> step.get("time")).containsExactly("3.0", "3.5");
    assertThat(steps).extracting(step -> step.get("next_xa1")).containsExactly("3.0", "6.5");
    assertThat(steps).extracting(step -> step.get("next_xb1")).containsExactly("15.0", "32.5");
  }

  /** The gain is that of SciPy's solve_discrete_are with s = N. */
  @ParameterizedTest
  @CsvSource({"N", "S"})
  void aCrossTermCountsUnderEitherName(String name) throws IOException {
    String text =
        "{A: [[1, 0.2], [0, 1]], B: [[0.02], [0.2]], Q: [[1, 0], [0, 1]], R: [[0.5]], %s: [[0.3], [0.4]]}";
    JsonNode gain = kinetic("riccati", write("e.json", text.formatted(name))).json().at("/K/0");
    assertThat(gain.get(0).asDouble()).isCloseTo(1.25478492, within(5e-9));
    assertThat(gain.get(1).asDouble()).isCloseTo(1.77182502, within(5e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          where.frame = 1                     | where: needs a file
          file = a, columns.lon = x1          | columns.lon: is no column of this model, which has x1, id
          file = a, header = "frame, id, x"   | header: must be a list of the columns' names
          file = a, where.frame = []          | an empty list keeps no row
          """)
  void keysForAFileAreChecked(String keys, String message) throws IOException {
    Path file = write("s.conf", STILL + "simulation.initial { " + keys + " }");
    assertThat(kinetic("check", file).refusal()).contains("s.conf:2: ", message);
  }

  @Test
  void aFrameOfARecordingRunsAndItsAgentsStartAnotherRun() throws IOException {
    String problem =
        STILL
            + """
            model { traits.push = 0, force = "push", domain { box = [0, 9], boundary = reflecting } }
            simulation { steps = 1, dt = 1, controllers = [none] }
            """;
    String reading =
        "simulation.initial { header = [\"frame.no\", who, x, push], columns.id = who, where { \"frame.no\" = 2 } }";
    Path recorded = write("recorded.conf", problem + reading);
    Path tracks = write("tracks.txt", "1 7 0 0\n1 8 0 0\n2 7 1 2\n2 8 4 -1\n");
    Path first = folder.resolve("first");
    List<Object> from = List.of("--initial", tracks, "--out", first);
    assertThat(kinetic("simulate", recorded, from).succeeded().err()).contains("kept 2 of 4 rows");

    Path printed = write("printed.conf", kinetic("check", recorded, from).succeeded().out());
    assertThat(kinetic("simulate", printed, from).succeeded().err())
        .contains("population: up to date");
    for (String change :
        List.of("model.traits.push=1", "model.domain.box=[0,8]", "simulation.initial.frames=all")) {
      assertThat(kinetic("simulate", recorded, from, "--set", change).refusal())
          .contains("population exists", change.substring(0, change.indexOf('=')));
    }

    Path second = folder.resolve("second");
    Path agents = first.resolve("simulations/none/agents");
    kinetic("simulate", write("s.conf", problem), "--initial", agents, "--out", second).succeeded();
    RunFolder run = Stages.folder(second);
    List<Double> rows = new ArrayList<>();
    try (TableReader table =
        Tables.read(run.storage(), run.path("simulations/none/agents"), "id", "x1", "push")) {
      while (table.next()) {
        rows.addAll(List.of(table.getDouble(0), table.getDouble(1), table.getDouble(2)));
      }
    }
    assertThat(rows).containsExactly(7.0, 5.0, 2.0, 8.0, 2.0, -1.0);
  }

  private List<Map<String, String>> control(String scenario, String pairs, String... options)
      throws IOException {
    Path file = write("s.conf", scenario);
    return Outcome.rows(
        kinetic("control", file, "--pairs", write("p.csv", pairs), List.of(options))
            .succeeded()
            .out());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
