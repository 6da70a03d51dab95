package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FoldersTest extends ImportFixture {
  @Test
  void theNamesOfFoldersAreColumns() throws Exception {
    assertThat(ids(load(sample("by-id")))).containsExactly(10, 11, 12);
  }

  @ParameterizedTest
  @CsvSource({"step=1/a.csv, step=2/a.csv, step", "run_frame_01.csv, run_frame_02.csv, frame"})
  void framesInFilesOfTheirOwnAreNoticedAndPicked(String first, String second, String column)
      throws IOException {
    shape = new Shape(1, 1);
    write("all/" + first, "x\n1\n2");
    write("all/" + second, "x\n3\n4");
    assertRefused(folder.resolve("all"), column + " is 1, 2");
    where = Map.of(column, List.of("2"));
    assertThat(rows(load(folder.resolve("all")))).containsExactly(3, 4);
    where = Map.of(column, List.of("3"));
    assertRefused(folder.resolve("all"), "keeps no file", column + "=");
  }

  @Test
  void aDeltaTableGivesItsLatestVersionFromItsCheckpointOrItsCommits() throws Exception {
    Path table = delta();
    assertRefused(table, "frame is 0, 1");
    assertRefused(table.resolve("frame=1"), "is a part of the Delta table");
    allFrames = true;
    Files.delete(commit(table, 0));
    assertThat(ids(load(table))).containsExactly(11, 12, 31, 32);
    Files.delete(table.resolve("_delta_log/00000000000000000002.checkpoint.parquet"));
    assertRefused(table, "whose log lacks version 0");
    Files.copy(commit(sample("delta"), 0), commit(table, 0));
    assertThat(ids(load(table))).containsExactly(11, 12, 31, 32);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'add': {'path': 'a', 'deletionVector': {}}}                        | deletion vectors
          {'add': {'path': 'file:/other/a'}}                                  | outside its folder
          {'metaData': {'configuration': {'delta.columnMapping.mode': 'id'}}} | column mapping
          {'protocol': {'minReaderVersion': 3, 'readerFeatures': ['later']}}  | the feature "later"
          {'protocol': {'minReaderVersion': 4}}                               | no protocol
          """)
  void aDeltaTableThatNeedsMoreIsRefused(String action, String cause) throws Exception {
    Path table = delta();
    Files.writeString(commit(table, 4), action.replace('\'', '"'));
    assertRefused(table, "is a Delta table", cause);
  }

  @ParameterizedTest
  @CsvSource({
    "metadata/v1.metadata.json, t, an Iceberg table",
    "metadata/v1.metadata.json, t/data, an Iceberg table",
    ".hoodie/hoodie.properties, t, a Hudi table",
    "_spark_metadata/0, t, a Spark stream",
    "delta_0000001_0000001/bucket_0, t, a Hive ACID table",
    "_temporary/0/part, t, has not finished"
  })
  void otherFoldersThatAreNoPlainListsAreRefused(String sign, String given, String kind)
      throws IOException {
    write("t/data/a.csv", "x,y,vx,vy\n1,2,3,4\n5,6,7,8");
    write("t/" + sign, "");
    assertRefused(folder.resolve(given), kind);
  }

  @ParameterizedTest
  @CsvSource({"2024-05-01 12:00:00", "2024-05-01T12:00Z", "2024-05-01T14:00:00.000+02:00"})
  void aMomentPicksItsPartitionInAnySpelling(String noon) throws Exception {
    shape = new Shape(1, 2);
    where = Map.of("time", List.of(noon));
    assertThat(ids(load(sample("delta-by-time")))).containsExactly(10, 11);
  }

  @Test
  void aCheckpointThatWasNeverFinishedIsPassedOver() throws Exception {
    Path table = delta();
    Files.writeString(table.resolve("_delta_log/00000000000000000003.checkpoint.parquet"), "PAR1");
    Files.delete(commit(table, 0));
    allFrames = true;
    assertThat(ids(load(table))).containsExactly(11, 12, 31, 32);
    Files.delete(commit(table, 3));
    assertRefused(table, "whose log lacks version 3");
    shape = new Shape(1, 2);
    assertThat(ids(load(sample("delta-empty-checkpoint"))))
        .containsExactlyInAnyOrder(10, 11, 12, 13, 14, 15);
  }

  private Path delta() throws Exception {
    FileUtils.copyDirectory(sample("delta").toFile(), folder.resolve("delta").toFile());
    return folder.resolve("delta");
  }

  private static Path commit(Path table, int version) {
    return table.resolve(String.format(Locale.ROOT, "_delta_log/%020d.json", version));
  }
}
