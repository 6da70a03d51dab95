package dev.kinetic.spark.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
  private static final List<Column> COLUMNS =
      Column.list().longs("id").ints("step").strings("name").numbered("x", 2).build();

  @TempDir java.nio.file.Path directory;
  private Storage storage;
  private Path table;

  @BeforeEach
  void openAFolderWithAnAwkwardName() {
    RunFolder folder = LocalSpark.folder(directory.resolve("a b [1] {x,y} *? 100% 12:00"));
    storage = folder.storage();
    table = folder.path("table");
  }

  private void write(int part, long from, long to) {
    Tables.write(
        storage,
        Tables.part(table, part),
        COLUMNS,
        rows -> {
          for (long id = from; id < to; id++) {
            rows.putLong(id).putLong(id % 7).putString("é" + id);
            rows.putDouble(id / 3.0).putDouble(id == 5 ? Double.NaN : (double) -id).endRow();
          }
        });
  }

  @Test
  void aReaderSkipsToAnyRowAcrossRowGroupsAndFiles() {
    write(0, 0, 140_000);
    write(1, 0, 0);
    write(2, 140_000, 140_010);
    try (TableReader reader = Tables.read(storage, table)) {
      assertThat(reader.columns()).isEqualTo(COLUMNS);
      assertThat(reader.countRows()).isEqualTo(140_010);
      for (long start : new long[] {131_071, 139_999, 0, 140_008}) {
        reader.skipTo(start);
        for (long id = start; id < start + 2; id++) {
          assertThat(reader.next()).isTrue();
          assertThat(reader.getLong("id")).isEqualTo(id);
          assertThat(reader.getLong("step")).isEqualTo(id % 7);
          assertThat(reader.getString("name")).isEqualTo("é" + id);
          assertThat(reader.getDouble("x1")).isEqualTo(id / 3.0);
        }
      }
      assertThat(reader.next()).isFalse();
    }
  }

  @Test
  void aReaderTakesChosenColumnsInTheGivenOrder() {
    write(0, 6, 7);
    try (TableReader reader = Tables.read(storage, table, "x2", "id")) {
      assertThat(reader.next()).isTrue();
      assertThat(reader.getDouble(0)).isEqualTo(-6);
      assertThat(reader.getLong(1)).isEqualTo(6);
    }
  }

  @Test
  void sparkReadsATableAndItsFiltersLoseNoRow() {
    write(0, 0, 10);
    write(1, 10, 20);
    Dataset<Row> frame = Tables.dataFrame(LocalSpark.session(), List.of(table));
    String filter = "x2 < -17 or x2 = -3 or name = 'é12' or x1 = 0";
    assertThat(frame.where(filter).collectAsList())
        .extracting(row -> row.getLong(0))
        .containsExactlyInAnyOrder(0L, 3L, 12L, 18L, 19L);
  }

  @Test
  void aTableThatSparkHasRewrittenIsReadToo() {
    write(0, 0, 1000);
    Path copy = new Path(table.getParent(), "copy");
    Tables.dataFrame(LocalSpark.session(), List.of(table)).write().parquet(copy.toString());
    try (TableReader ours = Tables.read(storage, table);
        TableReader sparks = Tables.read(storage, copy)) {
      while (ours.next()) {
        assertThat(sparks.next()).isTrue();
        for (Column column : ours.columns()) {
          if (column.type() != Column.Type.STRING) {
            assertThat((Object) sparks.getDouble(column.name()))
                .isEqualTo(ours.getDouble(column.name()));
          }
        }
      }
    }
  }

  @Test
  void aFailedAttemptLeavesNothingAndARetryReplacesTheFile() {
    assertThatThrownBy(
            () -> Tables.write(storage, Tables.part(table, 0), COLUMNS, r -> r.putLong(1).endRow()))
        .hasMessage("1 values for 5 columns");
    assertThat(storage.list(table)).isEmpty();
    write(0, 0, 3);
    write(0, 0, 4);
    assertThat(storage.list(table)).hasSize(1);
    try (TableReader reader = Tables.read(storage, table)) {
      assertThat(reader.countRows()).isEqualTo(4);
    }
  }

  @Test
  void aFlippedBitIsReportedWithTheFile() throws IOException {
    write(0, 0, 100);
    java.nio.file.Path file = java.nio.file.Path.of(Storage.show(Tables.part(table, 0)));
    byte[] bytes = Files.readAllBytes(file);
    bytes[200] ^= 1;
    Files.write(file, bytes);
    try (TableReader reader = Tables.read(storage, table)) {
      assertThatThrownBy(reader::next)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("part-00000.parquet");
    }
  }
}
