package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.spark.population.StoredPopulation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ImportPopulationTest extends ImportFixture {
  /** Enough rows for a file to be cut into two pieces. */
  private static final int MANY = 100_000;

  ImportPopulationTest() {
    shape = new Shape(2, 1);
  }

  @Test
  void aFileReadInPiecesKeepsEveryRowInOrder() throws IOException {
    Path file = write("a.csv", many(row -> ""));
    assertThat(Files.size(file)).isGreaterThan(PopulationFiles.pieceBytes(Files.size(file)));
    assertHoldsMany(load(file));
  }

  @Test
  void aCutInsideAQuotedCellLosesAndInventsNoRow() throws IOException {
    String plain = many(row -> "");
    long beforeCut =
        plain.substring(0, (int) PopulationFiles.pieceBytes(0) - 60_000).lines().count();
    String note = '"' + "7,7,7,\n".repeat(18_000) + '"';
    assertHoldsMany(load(write("a.csv", many(row -> row == beforeCut ? note : ""))));
  }

  @Test
  void filesThatCannotBeCutAreReadWhole() throws IOException {
    assertHoldsMany(load(Files.writeString(folder.resolve("a.csv"), many(row -> ""), UTF_16)));
    Path packed = folder.resolve("b.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(many(row -> "").getBytes(UTF_8));
    }
    assertHoldsMany(load(packed));
  }

  @Test
  void aFaultInALaterPieceHasItsTrueRow() throws IOException {
    Path file = write("a.csv", many(row -> "") + "\n-1,3,,\n");
    assertRefused(file, "a.csv, row " + (MANY + 3) + ", column VX: the cell is empty");
  }

  @Test
  void aRepeatedIdNamesBothRows() throws IOException {
    Path file = write("a.csv", many(row -> "") + "\n10,3,4,\n");
    assertRefused(file, "row " + (MANY + 3) + ", column id: the id \"10\" is repeated");
    assertRefused(file, "first stands in " + file + ", row 4");
  }

  @Test
  void idsThatWouldNotComeBackAsNumbersStayText() throws IOException {
    StoredPopulation population = load(write("a.csv", "id,x,v\n007,1,2\n7,3,4\n"));
    String[] ids = new String[2];
    population.readIds(0, 2, ids);
    assertThat(ids).containsExactly("007", "7");
  }

  @Test
  void aFoldersFilesAreReadInOrderOfName() throws IOException {
    write("parts/2.csv", "v1;x1\n6;5\n");
    write("parts/1.csv", "x1,v1\n1,2\n3,4\n");
    write("parts/_SUCCESS", "");
    assertThat(rows(load(folder.resolve("parts")))).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @Test
  void parquetColumnsOfAnyNumericTypeAreRead() {
    Path floats = parquet("floats", "cast(id + 0.5 as float) as X, cast(-id as int) as Vx");
    assertThat(rows(load(floats))).containsExactly(0.5, 0, 1.5, -1);
    Path decimals =
        parquet("decimals", "cast(id / 4 as decimal(20, 2)) as x1, id as v1, array(1) as more");
    assertThat(rows(load(decimals))).containsExactly(0, 0, 0.25, 1);
    assertRefused(
        parquet("gaps", "nullif(id, 1) as x1, id as v1"), "row 2, column x1: the cell is empty");
  }

  @Test
  void oneAgentIsNoPopulation() throws IOException {
    assertRefused(write("a.csv", "x,v\n1,2\n"), "rows of agents, not 1");
  }

  @Test
  void piecesGrowWithTheFileUpToALimit() {
    assertThat(PopulationFiles.pieceBytes(1 << 20)).isEqualTo(2 << 20);
    assertThat(PopulationFiles.pieceBytes(640 << 20)).isBetween(10L << 20, 11L << 20);
    assertThat(PopulationFiles.pieceBytes(1L << 40)).isEqualTo(32 << 20);
  }

  @Test
  void aTraitComesFromItsColumnOrElseHasItsDefault() throws IOException {
    shape = new Shape(2, 1, List.of("M", "leader", "m"));
    traitDefaults = List.of(7.0, 0.0, 9.0);
    assertThat(rows(load(write("a.csv", "M,x,v,Leader\n5,1,2,TRUE\n6,3,4,0\n"))))
        .containsExactly(1, 2, 5, 1, 9, 3, 4, 6, 0, 9);
    assertThat(warnings).singleElement().asString().contains("no column m,", "9.0");

    write("parts/1.csv", "x,v,m\n1,2,3\n");
    write("parts/2.csv", "x,v\n1,2\n");
    assertRefused(folder.resolve("parts"), "only one of", "has a column m");
  }

  @Test
  void anAgentBeyondAWallIsRefusedByItsIdFileAndRow() throws IOException {
    walls = Map.of(0, new Interval(-1, 1));
    assertThat(load(write("a.csv", "id,x,v\nann,-1,5\nbo,1,5\n")).size()).isEqualTo(2);
    assertRefused(
        write("b.csv", "id,x,v\nann,0,5\n\nbo,1.5,0\n"),
        "b.csv, row 4, column x: the agent \"bo\" starts at 1.5",
        "[-1.0, 1.0]");
  }

  private static String many(IntFunction<String> note) {
    return IntStream.range(0, MANY)
        .mapToObj(row -> 10 * row + "," + row + ".5," + -row + "," + note.apply(row))
        .collect(Collectors.joining("\n", "Birds\nid,X,VX,note\n", ""));
  }

  private static void assertHoldsMany(StoredPopulation population) {
    double[] expected =
        IntStream.range(0, 2 * MANY)
            .mapToDouble(i -> i % 2 == 0 ? (i + 1) / 2.0 : -(i >> 1))
            .toArray();
    assertThat(rows(population)).isEqualTo(expected);
    long[] ids = new long[2];
    population.readIds(MANY - 2, 2, ids);
    assertThat(ids).containsExactly(10L * (MANY - 2), 10L * (MANY - 1));
  }
}
