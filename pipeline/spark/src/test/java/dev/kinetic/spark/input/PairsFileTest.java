package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.problem.Problem;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms of a CSV file, which populations share with pairs. */
class PairsFileTest {
  private static final double[][] PAIRS = {{0.1, -1.5, 2}, {0.25, 1234.5, 3e-4}};

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dt,xa1,xb1\n0.1,-1.5,2\n0.25,1234.5,3e-4\n",
        "dt,xa1,xb1\r\n0.1,-1.5,2\r\n0.25,1234.5,3e-4",
        "dt,xa1,xb1\r0.1,-1.5,2\r0.25,1234.5,3e-4\r",
        "dt;xa1;xb1\n0,1;-1,5;2\n0,25;1.234,5;3,0E-04\n",
        "dt\txa1\txb1\n0,1\t−1,5\t+2\n0,25\t1234,5\t0,0003\n",
        "# dt   xa1  xb1\n  .1  -1.5  2.\n0.25 1234.5 3e-4\n",
        " XB_1 , Dt (s),note,\"Xa 1\"\n2,0.1,\"a, \"\"b\"\"\nc\",-1.5\n3e-4, 0.25 ,,\"1,234.5\"\n",
        "sep=;\nMy pairs, 2nd try\n\ndt;xa;xb;\n;;;\n0.1;-1.5;2;\n\n0.25;1234.5;3e-4;\n \n",
        ",dt,xa1,xb1\n0,0.1,-1.5,2\n1,0.25,1234.5,3e-4\n"
      })
  void everyLayoutGivesTheSamePairs(String text) throws IOException {
    assertThat(read(text, "UTF-8")).isDeepEqualTo(PAIRS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32BE, true",
    "windows-1252, false"
  })
  void everyEncodingGivesTheSamePairs(String charset, boolean marked) throws IOException {
    String text = "dt,xa1,xb1,où\r\n0.1,-1.5,2,été\r\n0.25,1234.5,3e-4,\r\n";
    assertThat(read((marked ? "\uFEFF" : "") + text, charset)).isDeepEqualTo(PAIRS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          dt,xa1,xb1/1,2,3//1,,3     | , row 4, column xa1: the cell is empty
          dt,xa1,xb1/1,2             | , row 2, column xb1: the cell is empty
          title/dt,XA1,xb1/1,NaN,3   | , row 3, column XA1: "NaN" is not a finite number
          dt,xa1,xb1/1,2,1e999       | , row 2, column xb1: 1e999 is too large
          dt,xa1,xb1/0,2,3           | , row 2, column dt: the time step must be positive
          dt,xa1/1,2                 | , row 1: column xb1 is missing
          dt,xa1,xb1,XA1/1,2,3,4     | , row 1: columns 2 and 4 both stand for xa1
          dt,xa1,xb1/0,1,2,3         | , row 2: the row has 4 cells, but the header has 3
          dt;xa1;xb1/0,1;1.234;3     | , row 2, column xa1: "1.234" is ambiguous
          dt,xa1,xb1/1,2,"3/1,2,3    | , row 2: a cell opens a quote
          1,2,3/dt,xa1,xb1/1,2,3     | , row 1: numbers stand above the header
          n,dt,xa1,xb1/Total,1,2,3   | , row 2, column n: "Total" marks a row of totals
          1,2,3/4,5,6                | : no header names the columns dt, xa1, xb1
          dt,xa1,xb1/                | ` has no rows`
          """)
  void aFaultNamesItsFileRowAndColumn(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n'), "UTF-8"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("pairs.csv" + message);
  }

  @Test
  void anAxisBeyondTheDimensionIsPointedOut() throws IOException {
    read("dt,xa1,xa2,xb1,xb2\n1,2,3,4,5\n", "UTF-8");
    assertThat(warnings).singleElement().asString().contains("column xa2 is not used");
  }

  @Test
  void theLimitsOnARowAreNamed() throws IOException {
    String header = "dt,xa1,xb1,note\n1,2,3,";
    String longest = "a".repeat(CsvRecords.MAX_CELL_LENGTH);
    assertThat(read(header + longest, "UTF-8")).hasDimensions(1, 3);
    assertThat(read(header + ",".repeat(CsvRecords.MAX_CELLS - 4), "UTF-8")).hasDimensions(1, 3);
    Map<String, String> limits =
        Map.of(
            header + longest + "a",
            "row 2: cell 4 is longer than the limit of 131072 characters",
            header + "7,".repeat(CsvRecords.MAX_CELLS - 4) + "7,7",
            "row 2: the row has more than the limit of 16384 cells",
            "dt,xa1,xb1" + ",c".repeat(20_000) + "\n1,2,3",
            "row 1: the row has more than the limit of 16384 cells",
            header + (longest + ",").repeat(130),
            "row 2: the row is longer than the limit of 16777216 characters",
            "dt,xa1,xb1," + longest + longest + "\n1,2,3",
            "row 1: the header must end within the first 262144 bytes");
    limits.forEach(
        (text, message) ->
            assertThatThrownBy(() -> read(text, "UTF-8"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message));
  }

  private double[][] read(String text, String charset) throws IOException {
    Path file = Files.writeString(folder.resolve("pairs.csv"), text, Charset.forName(charset));
    Problem problem = Problem.of(Models.sznajd(1, Cost.consensus(1)));
    return PairsFile.read(new UserFile(file.toString()), problem, warnings::add).stream()
        .map(pair -> new double[] {pair.dt(), pair.state()[0], pair.state()[1]})
        .toArray(double[][]::new);
  }
}
