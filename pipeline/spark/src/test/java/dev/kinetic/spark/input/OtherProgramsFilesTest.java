package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.population.StoredPopulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as pandas, NumPy, R, DuckDB and Spark write them. */
class OtherProgramsFilesTest extends ImportFixture {
  /** The numbers in r_table.txt, which the other samples share. */
  private static final double[] SIX = {
    2.041, -2.556, 0.418, -0.568, -0.453, -0.216, -2.02, -0.232, -0.865, 3.323, 0.226, -0.353,
    -0.281, -0.668, -1.055, -0.391, 0.482, -0.239, 0.958, -0.2, 0.024, 1.546, 0.545, -0.505
  };

  @ParameterizedTest
  @CsvSource({
    "rangeid.parquet, 101",
    "savetxt_id.csv, 10",
    "only_half.parquet, 0",
    "arrays.parquet, 0",
    "r_table.txt, 0"
  })
  void eachHoldsTheSixAgents(String name, long firstId) throws Exception {
    StoredPopulation population = load(sample(name));
    assertThat(rows(population)).isEqualTo(SIX);
    assertThat(Arrays.stream(ids(population)).map(id -> id - firstId))
        .containsExactly(0L, 1L, 2L, 3L, 4L, 5L);
  }

  /** pyarrow reads these as the first twelve of the numbers, column by column. */
  @ParameterizedTest
  @CsvSource({"nan-attribute.parquet", "lz4.parquet"})
  void eachHoldsSixPositions(String name) throws Exception {
    shape = new Shape(1, 2);
    assertThat(rows(load(sample(name))))
        .hasSize(12)
        .startsWith(SIX[0], SIX[6])
        .endsWith(SIX[5], SIX[11]);
  }

  @Test
  void uuidsComeBackAsText() throws Exception {
    StoredPopulation population = load(sample("uuid.parquet"));
    assertThat(rows(population)).isEqualTo(SIX);
    assertThat(textIds(population)).startsWith("d5a93a81-6246-49c5-b488-dc17a41a8e32");
  }

  @Test
  void idsAsFloatsAreNumbersOnlyIfAllAreWhole() throws IOException {
    shape = new Shape(1, 1);
    assertThat(ids(load(write("a.csv", "id,x\n7.0,1\n1e+05,2\n3,3"))))
        .containsExactly(7, 100_000, 3);
    assertThat(textIds(load(write("b.csv", "id,x\n1.0,1\n1.10,2\n1.1,3"))))
        .containsExactly("1.0", "1.10", "1.1");
    assertRefused(write("c.csv", "id,x\n7.0,1\n7,2"), "the id \"7\" is repeated");
  }

  @Test
  void whatCannotBeReadIsNamed() throws Exception {
    assertRefused(sample("brotli.parquet"), "column x: is compressed with BROTLI");
    assertRefused(sample("encrypted.parquet"), "is encrypted Parquet");
    byte[] whole = Files.readAllBytes(sample("uuid.parquet"));
    assertRefused(
        Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(whole, 500)),
        "cut.parquet is not a whole Parquet file");
    Arrays.fill(whole, 4, 200, (byte) 7);
    assertRefused(
        Files.write(folder.resolve("bad.parquet"), whole),
        "cannot be decoded after row 0",
        "SNAPPY");
    columns = Map.of("x1", "h");
    assertRefused(sample("only_half.parquet"), "column h: must hold floats of 32 or 64 bits");
  }

  @ParameterizedTest
  @CsvSource({
    "split-integers.parquet, column n: has the encoding BYTE_STREAM_SPLIT",
    "encrypted-column.parquet, column n: is encrypted"
  })
  void aColumnThatCannotBeDecodedMattersOnlyIfItIsUsed(String name, String cause) throws Exception {
    shape = new Shape(1, 1);
    assertThat(rows(load(sample(name)))).containsExactly(1.5, 2.5);
    columns = Map.of("x1", "n");
    assertRefused(sample(name), cause);
  }

  @Test
  void hadoopsLz4IsStillRead() {
    Path table = folder.resolve("lz4");
    LocalSpark.session()
        .sql("select id as x from range(2)")
        .write()
        .option("compression", "lz4")
        .parquet(table.toString());
    shape = new Shape(1, 1);
    assertThat(rows(load(table))).containsExactly(0, 1);
  }

  @Test
  void aListMustHaveANumberAnAxisUnlessItsElementsAreNamed() throws Exception {
    shape = new Shape(2, 3);
    assertRefused(sample("arrays.parquet"), "row 1", "x is a list of 2, but the dimension is 3");
    shape = new Shape(1, 2);
    assertRefused(parquet("gap", "array(nullif(id, 1), 5) as x"), "row 2, column x1: the cell is");
    columns = Map.of("x1", "state3", "x2", "state1");
    assertThat(rows(load(parquet("long", "array(id, 5, 6, 7) as state"))))
        .containsExactly(6, 0, 6, 1);
  }

  @Test
  void sparkVectorsAreListsWhetherDenseOrSparse() {
    Path table = folder.resolve("vectors");
    LocalSpark.session()
        .createDataFrame(
            List.of(
                RowFactory.create(
                    Vectors.dense(1, 2), Vectors.sparse(2, new int[] {1}, new double[] {4})),
                RowFactory.create(
                    Vectors.sparse(2, new int[0], new double[0]), Vectors.dense(7, 8))),
            new StructType()
                .add("position", SQLDataTypes.VectorType())
                .add("v", SQLDataTypes.VectorType()))
        .coalesce(1)
        .write()
        .parquet(table.toString());
    assertThat(rows(load(table))).containsExactly(1, 2, 0, 4, 0, 0, 7, 8);
  }

  @Test
  void aRowThatIsTooLongIsNotTakenForRowNames() throws IOException {
    shape = new Shape(1, 2);
    assertThat(rows(load(write("a.txt", "x y\n1 5 6\n2 7 8\n")))).containsExactly(5, 6, 7, 8);
    assertRefused(write("b.txt", "x y\n4 5 6\n2 7 8\n"), "row 2: the row has 3 cells");
    assertRefused(write("c.csv", "id,x,y\n1,5,6,0\n2,7,8,0\n"), "row 2: the row has 4 cells");
  }
}
