package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.stage.StageContext;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportPopulationTest {
  private static final Shape SHAPE = new Shape(2, 1);

  /** Enough rows for a file to be cut into two pieces. */
  private static final int MANY = 30_000;

  @TempDir Path folder;

  @Test
  void aFileReadInPiecesKeepsEveryRowInOrder() throws IOException {
    assertHoldsMany(load(write("a.csv", many(row -> ""))));
  }

  @Test
  void aCutInsideAQuotedCellLosesAndInventsNoRow() throws IOException {
    String note = '"' + "7,7,7,\n".repeat(15_000) + '"';
    assertHoldsMany(load(write("a.csv", many(row -> row == MANY / 2 ? note : ""))));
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
    assertThat(states(load(folder.resolve("parts")))).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @Test
  void parquetColumnsOfAnyNumericTypeAreRead() {
    Path floats = parquet("floats", "cast(id + 0.5 as float) as X, cast(-id as int) as Vx");
    assertThat(states(load(floats))).containsExactly(0.5, 0, 1.5, -1);
    Path decimals =
        parquet("decimals", "cast(id / 4 as decimal(20, 2)) as x1, id as v1, array(1) as more");
    assertThat(states(load(decimals))).containsExactly(0, 0, 0.25, 1);
    assertRefused(
        parquet("gaps", "nullif(id, 1) as x1, id as v1"), "row 2, column x1: the cell is empty");
  }

  @Test
  void oneAgentIsNoPopulation() throws IOException {
    assertRefused(write("a.csv", "x,v\n1,2\n"), "rows of agents, not 1");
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
    assertThat(states(population)).isEqualTo(expected);
    long[] ids = new long[2];
    population.readIds(MANY - 2, 2, ids);
    assertThat(ids).containsExactly(10L * (MANY - 2), 10L * (MANY - 1));
  }

  private static double[] states(StoredPopulation population) {
    double[] rows = new double[population.size() * SHAPE.width()];
    population.read(0, population.size(), rows);
    return rows;
  }

  private void assertRefused(Path file, String message) {
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private StoredPopulation load(Path file) {
    Path run = folder.resolve("run-of-" + file.getFileName());
    StageContext context = LocalSpark.context(run);
    LocalSpark.run(run, new ImportPopulation(context.storage(), file.toString(), SHAPE));
    return StoredPopulation.open(context.folder(), SHAPE);
  }

  private Path parquet(String name, String columns) {
    Path table = folder.resolve(name);
    LocalSpark.session()
        .sql("select " + columns + " from range(0, 2, 1, 1)")
        .write()
        .parquet(table.toString());
    return table;
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
