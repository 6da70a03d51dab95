package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.riccati.Riccati;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RiccatiFileTest {
  @TempDir Path folder;

  /** With A nilpotent the best control is none, so X = Q + A'QA. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"A\": [[0, 2], [0, 0]], \"B\": [[0], [1]], \"Q\": [[1, 0], [0, 1]], \"R\": [[1]]}",
        "{A: [[0, 2], [0, 0]], B: [0, 1], Q: [[1, 0], [0, 1]], R: 1, n: 2, S: [], E: [[1, 0], [0, 1]]}",
        "\uFEFF{\"R\":1,\r\n\"B\":[0,1],\"Q\":[[1,0],[0,1]],\"A\":[[0,2e0],[0,0]],\"note\":null}",
        "# mine\n{'a': [[0., +2], [0, 0],], b: [[0], ['1']], q: [[1, 0], [0, 1]], r: [1],} // end"
      })
  void everySpellingGivesTheSameSolution(String json) throws IOException {
    assertThat(solve(json).x()).isDeepEqualTo(new double[][] {{1, 0}, {0, 5}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {A: 1, B: 1, Q: 1}                    | : the matrix R is missing
          {A: [[1, NaN]], B: 1, Q: 1, R: 1}     | : A, row 1, column 2: "NaN" is not a finite number
          {A: 1, B: [[null]], Q: 1, R: 1}       | : B, row 1, column 1: "null" is not
          [{A: 1, B: 1, Q: 1, R: 1}, {A: 1}]    | , equation 2: the matrix B is missing
          {A: 1, B: 1, Q: 1, R: 1, N: 0, S: 0}  | : N and S are two names
          {A: 1, B: 1, Q: 1, R: 1, E: 2}        | : the matrix E must be the identity
          {A: 1, A: 2}                          | , line 1, column
          {A: 1, B: 1, Q: 1, R: 1} {A: 2}       | , line 1, column
          {A: [[1                               | , line 1, column
          ``                                    | ` must hold a JSON object`
          """)
  void aFaultNamesItsPlace(String json, String message) {
    assertThatThrownBy(() -> solve(json))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("equation.json" + message);
  }

  private Riccati.Solution solve(String json) throws IOException {
    Path file = Files.writeString(folder.resolve("equation.json"), json);
    RiccatiFile.Equation read = new RiccatiFile(new UserFile(file.toString())).equations().get(0);
    return Riccati.solve(read.a(), read.b(), read.q(), read.r(), read.n());
  }
}
