package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static dev.kinetic.jobs.cli.Outcome.shipped;
import static java.lang.Double.parseDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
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

/** The commands against values that were computed apart from Kinetic, in 300-digit arithmetic. */
class ReferenceCasesTest {
  private static final Path REFERENCE =
      Outcome.HOME.resolve("pipeline/core/src/test/resources/reference");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"sznajd, 1e-10", "cucker-smale, 1e-10", "quasi-morse, 1e-7"})
  void controlMatchesEveryPair(String model, double tolerance) throws IOException {
    assertMatches(shipped(model), model, tolerance);
  }

  @Test
  void aFormulaInAScenarioMatchesEveryPair() throws IOException {
    String text =
        """
        model { name = custom, order = 1, dimension = 1, parameters.beta = -1
                alignment = "beta * (1 - x1^2)" }
        cost { target = 0, control-weight = 0.05 }
        """;
    assertMatches(Files.writeString(folder.resolve("own.conf"), text), "sznajd", 1e-10);
  }

  @Test
  void riccatiMatchesEveryEquation() throws IOException {
    Path all = REFERENCE.resolve("riccati.json");
    JsonNode cases = new ObjectMapper().readTree(all.toFile());
    JsonNode together = kinetic("riccati", all).json();
    assertThat(together).hasSameSizeAs(cases).isNotEmpty();
    for (int index = 0; index < cases.size(); index++) {
      JsonNode expected = cases.get(index);
      Path file = Files.writeString(folder.resolve("equation.json"), expected.toString());
      JsonNode found = kinetic("riccati", file).json();
      for (String matrix : List.of("X", "K")) {
        assertThat(error(entries(found.get(matrix)), entries(expected.get(matrix))))
            .as(expected.get("case") + ", " + matrix)
            .isLessThan(1e-7);
      }
      assertThat(found.get("residual").asDouble(1)).isLessThan(1e-7);
      assertThat(together.get(index)).isEqualTo(found);
    }
  }

  @Test
  void eachStepOfTheClosedLoopStartsWhereTheLastEnded() throws IOException {
    List<Map<String, String>> path = control("0.1,0.7,-0.2", "--steps", "3");
    Map<String, String> first = path.get(0);
    Map<String, String> again =
        control("0.1," + first.get("next_xa1") + "," + first.get("next_xb1")).get(0);

    assertThat(path).extracting(row -> row.get("step")).containsExactly("0", "1", "2");
    assertThat(path.get(1)).containsAllEntriesOf(again);
    double effort = square(first.get("ua1")) + square(first.get("ub1"));
    assertThat(parseDouble(first.get("running_cost")))
        .isCloseTo(0.49 + 0.04 + 0.05 * effort, withinPercentage(1e-10));
    double sum = path.stream().mapToDouble(row -> parseDouble(row.get("running_cost"))).sum();
    assertThat(parseDouble(path.get(2).get("cost"))).isCloseTo(0.1 * sum, withinPercentage(1e-10));
  }

  private List<Map<String, String>> control(String pair, String... options) throws IOException {
    Path file = Files.writeString(folder.resolve("pair.csv"), "dt,xa1,xb1\n" + pair);
    return Outcome.rows(
        kinetic("control", shipped("sznajd"), "--pairs", file, List.of(options)).succeeded().out());
  }

  private static void assertMatches(Path scenario, String model, double tolerance)
      throws IOException {
    Path pairs = REFERENCE.resolve("pairs-" + model + ".csv");
    List<Map<String, String>> expected = Outcome.rows(Files.readString(pairs));
    List<Map<String, String>> found =
        Outcome.rows(kinetic("control", scenario, "--pairs", pairs).succeeded().out());
    assertThat(found).hasSameSizeAs(expected).isNotEmpty();
    for (int row = 0; row < found.size(); row++) {
      for (String part : List.of("u", "next_")) {
        assertThat(error(columns(found.get(row), part), columns(expected.get(row), part)))
            .as("%s, row %d, %s", expected.get(row).get("case"), row + 1, part)
            .isLessThan(tolerance);
      }
    }
  }

  private static List<Double> columns(Map<String, String> row, String prefix) {
    return row.keySet().stream()
        .filter(name -> name.startsWith(prefix))
        .sorted()
        .map(name -> parseDouble(row.get(name)))
        .toList();
  }

  private static List<Double> entries(JsonNode matrix) {
    List<Double> entries = new ArrayList<>();
    matrix.forEach(row -> row.forEach(entry -> entries.add(entry.asDouble())));
    return entries;
  }

  private static double error(List<Double> found, List<Double> expected) {
    assertThat(found).hasSameSizeAs(expected).isNotEmpty();
    double difference = 0;
    double size = 0;
    for (int i = 0; i < found.size(); i++) {
      difference = Math.hypot(difference, found.get(i) - expected.get(i));
      size = Math.hypot(size, expected.get(i));
    }
    return difference / Math.max(1, size);
  }

  private static double square(String number) {
    return parseDouble(number) * parseDouble(number);
  }
}
