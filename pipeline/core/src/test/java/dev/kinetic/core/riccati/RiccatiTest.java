package dev.kinetic.core.riccati;

import static dev.kinetic.core.Closeness.error;
import static dev.kinetic.core.riccati.Problem.matrix;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.core.InputException;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RiccatiTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** These come from doubling on Q + 10⁻¹⁰⁰·I in 300-digit arithmetic. */
  static Stream<Named<JsonNode>> referenceCases() throws IOException {
    JsonNode file = JSON.readTree(RiccatiTest.class.getResource("/reference/riccati.json"));
    List<JsonNode> cases = file.findParents("case");
    assertThat(cases).hasSize(9);
    return cases.stream().map(each -> Named.of(each.get("case").asText(), each));
  }

  @ParameterizedTest
  @MethodSource("referenceCases")
  void matchesTheReference(JsonNode given) {
    Problem problem =
        new Problem(read(given, "A"), read(given, "B"), read(given, "Q"), read(given, "R"));
    for (Riccati.Solution solution : List.of(problem.solve(), problem.solvePrecisely())) {
      assertThat(error(solution.x(), read(given, "X"))).isLessThan(1e-12);
      assertThat(error(solution.k(), read(given, "K"))).isLessThan(1e-12);
    }
    assertThat(problem.solve().residual()).isLessThan(1e-13);
  }

  /** The expected X is the larger root of b²X² + (r − a²r − qb²)X − qr. */
  @ParameterizedTest
  @CsvSource({
    "0.5, 0, 3, 1, 4",
    "0, 1, 7, 1, 7",
    "2, 1, 5, 0, 5",
    "2, 1e-20, 1, 1, 3e40",
    "2, 1, 0, 1e-30, 3e-30",
    "1, 1, 1e-40, 1, 1e-20",
    "1, 1e-12, 1, 1, 1.0000000000005e12",
    "-1, 1, 1e-24, 1, 1.0000000000005e-12",
    "1e100, 1, 1, 1, 1e200",
    "2, 1e150, 1e150, 1e-150, 1e150",
    "1.0000000009313226, 1e-6, 0, 1, 1862.6451500983188",
  })
  void solvesExtremeScalarsToRelativeAccuracy(String a, String b, String q, String r, double x) {
    assertThat(Problem.of(a, b, q, r).solve().x()[0][0]).isCloseTo(x, withinPercentage(1e-7));
  }

  /** One mode is unseen and outside the circle, where X = 3² − 1. The rest are left alone. */
  @ParameterizedTest
  @CsvSource({"1 0; 0 1", "1 1; 0 1", "-1 1; 0 -1", "0.6 0.8; -0.8 0.6", "1 0; 0 -1", "0.5 1; 0 1"})
  void stabilisesOnlyTheUnseenModesOutsideTheCircle(String unseen) {
    String[] rows = unseen.split(";", -1);
    Problem problem =
        Problem.of(
            "3 0 0; 0 " + rows[0] + "; 0 " + rows[1],
            "1 0 0; 0 1 0; 0 0 1",
            "0 0 0; 0 0 0; 0 0 0",
            "1 0 0; 0 1 0; 0 0 1");
    assertThat(problem.solveQuickly()).isPresent();
    assertThat(error(problem.solve().x(), matrix("8 0 0; 0 0 0; 0 0 0"))).isLessThan(1e-13);
  }

  /** The cost sees a double integrator through 10⁻¹⁴, so its gain is of the order of 10⁻⁷. */
  @Test
  void honoursATinyEntry() {
    String identity = "1 0 0; 0 1 0; 0 0 1";
    Problem problem =
        Problem.of("1 1e-14 0; 0 1 1; 0 0 1", identity, "1 0 0; 0 0 0; 0 0 0", identity);
    double[][] expected = problem.solvePrecisely().k();
    assertThat(expected[2][2]).isGreaterThan(1e-7);
    assertThat(error(problem.solve().k(), expected)).isLessThan(1e-12);
  }

  @Test
  void aCostThatSeesNothingNeedsNoControl() {
    Riccati.Solution solution = Problem.of("1 1; 0 1", "0; 1", "0 0; 0 0", "1").solve();
    assertThat(solution.x()).isDeepEqualTo(new double[2][2]);
    assertThat(solution.k()).isDeepEqualTo(new double[1][2]);
  }

  /** With R = 0 the loop's pole is the zero of the system, here 1, and X = Q. */
  @Test
  void takesAPoleThatASingularWeightLeavesOnTheCircle() {
    Problem problem = Problem.of("0 1; 0 0", "0; 1", "1 -1; -1 1", "0");
    assertThat(error(problem.solve().x(), problem.q())).isLessThan(1e-12);
    assertThat(error(problem.solve().k(), matrix("0 -1"))).isLessThan(1e-12);
  }

  @ParameterizedTest
  @CsvSource({"1 0; 0 -1e-15", "1 1e-17; -1e-17 0", "1 1e-16; 1e-16 1e-34"})
  void clearsRoundOffFromQ(String q) {
    Riccati.Solution solution = Problem.of("1 0; 0 1", "1 0; 0 1", q, "1 0; 0 1").solve();
    double[][] goldenRatio = {{(1 + Math.sqrt(5)) / 2, 0}, {0, 0}};
    assertThat(error(solution.x(), goldenRatio)).isLessThan(1e-14);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          2          | 0        | 1          | 1        | not stabilisable: A has the eigenvalue 2.0
          1          | 0        | 1          | 1        | not stabilisable
          2 0; 0 2   | 1; 1     | 1 0; 0 1   | 1        | not stabilisable
          1 0; 0 1   | 1; 0     | 1 0; 0 0   | 1        | not stabilisable
          0.5 0; 0 3 | 1; 0     | 1 0; 0 0   | 1        | not stabilisable
          0 1; -1 0  | 0; 0     | 1 0; 0 1   | 1        | +/- 1.00000i
          1 2        | 1        | 1          | 1        | A has the wrong shape: it is 1 x 2
          1 2; 3     | 1        | 1          | 1        | A has rows of different lengths
          1          | 1; 1     | 1          | 1        | B has the wrong shape
          1          | 1        | 1 0; 0 1   | 1        | Q has the wrong shape
          1          | 1 1      | 1          | 1        | R has the wrong shape
          1          | 1 NaN    | 1          | 1        | B is not finite: row 1, column 2 is NaN
          1          | 1        | Infinity   | 1        | Q is not finite
          1          | 1        | -1         | 1        | Q is not positive semidefinite
          1 0; 0 0   | 1; 1     | 1 2; 2 1   | 1        | Q is not positive semidefinite
          1 0; 0 0   | 1; 1     | 0 1; 1 0   | 1        | Q is not positive semidefinite
          1 0; 0 0   | 1; 1     | 1 0.5; 0 1 | 1        | Q is not symmetric: row 1, column 2
          1          | 1        | 1          | -1       | R is not positive semidefinite
          2          | 1 1      | 1          | 0 0; 0 0 | R + B'XB is singular
          2          | 0.1 0.3  | 1          | 0 0; 0 0 | R + B'XB is singular
          0.5        | 1        | 0          | 0        | R + B'XB is singular
          1e200      | 1        | 1          | 1        | too large for double precision
          """)
  void refusesWithTheCause(String a, String b, String q, String r, String message) {
    assertThatThrownBy(() -> Problem.of(a, b, q, r).solve())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesEmptyAndOversizedMatrices() {
    double[][] one = {{1}};
    assertThatThrownBy(() -> Riccati.solve(new double[0][], one, one, one))
        .hasMessage("A is empty");
    assertThatThrownBy(() -> Riccati.solve(one, new double[1][257], one, one))
        .hasMessage("B is 1 x 257, but the limit is 256 x 256");
  }

  @Test
  void aControllersGainIgnoresAConservedModeButNotAGrowingOne() {
    double[][] b = matrix("1; 0");
    double[][] q = matrix("1 0; 0 0");
    double[][] gain = Riccati.gain(matrix("1 0; 0 1"), b, q, matrix("1"));
    assertThat(error(gain[0], new double[] {(Math.sqrt(5) - 1) / 2, 0})).isLessThan(1e-14);
    assertThatThrownBy(() -> Riccati.gain(matrix("1 0; 0 2"), b, q, matrix("1")))
        .hasMessageContaining("not stabilisable");
  }

  /** X = 0 and X = 8 both solve it exactly, but only 8 stabilises. */
  @Test
  void theErrorBoundSeesAnotherSolutionAndAWrongDigit() {
    Equation equation = Problem.of("3", "1", "0", "1").equation();
    assertThat(ErrorBound.of(equation, Iterate.at(equation, Problem.dense("0")))).isEmpty();
    ErrorBound bound =
        ErrorBound.of(equation, Iterate.at(equation, Problem.dense("8.0001"))).orElseThrow();
    assertThat(Math.pow(bound.states().get(0), 2)).isCloseTo(1e-4, withinPercentage(1));
  }

  private static double[][] read(JsonNode node, String name) {
    return JSON.convertValue(node.get(name), double[][].class);
  }
}
