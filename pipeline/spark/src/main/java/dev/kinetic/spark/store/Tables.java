package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reads and writes a run's tables, which are folders of Parquet files with flat primitive columns.
 * It works on the driver with no Spark context, and inside tasks, which may be retried.
 */
public final class Tables {
  static final String EXTENSION = ".parquet";

  private Tables() {}

  /** The usual name of a table's file: {@code part-00000.parquet} and so on. */
  public static Path part(Path table, int index) {
    return new Path(table, String.format(Locale.ROOT, "part-%05d%s", index, EXTENSION));
  }

  /** Writes one file, which appears whole or not at all. */
  public static void write(
      Storage storage, Path file, List<Column> columns, Consumer<TableWriter> rows) {
    try (TableWriter writer = create(storage, file, columns)) {
      rows.accept(writer);
      writer.finish();
    }
  }

  /** Starts one file, for a caller that will {@link TableWriter#finish} it. */
  public static TableWriter create(Storage storage, Path file, List<Column> columns) {
    try {
      return new TableWriter(storage, file, columns);
    } catch (IOException | FSError e) {
      throw Faults.cannotWrite(file, e);
    }
  }

  /** Opens a table or one of its files, with the named columns in that order, or else with all. */
  public static TableReader read(Storage storage, Path table, String... columns) {
    return new TableReader(storage, statuses(storage, table), List.of(columns));
  }

  /** A table's files, in order of name. */
  public static List<Path> files(Storage storage, Path table) {
    return statuses(storage, table).stream().map(FileStatus::getPath).toList();
  }

  /** Tables or files as a DataFrame. Spark by itself would take brackets in a path for a glob. */
  public static Dataset<Row> dataFrame(SparkSession spark, List<Path> paths) {
    return spark
        .read()
        .option("__globPaths__", "false")
        .option("pathGlobFilter", "*" + EXTENSION)
        .parquet(paths.stream().map(Path::toString).toArray(String[]::new));
  }

  static boolean isPart(Path file) {
    String name = file.getName();
    return name.endsWith(EXTENSION) && !name.startsWith(".") && !name.startsWith("_");
  }

  private static List<FileStatus> statuses(Storage storage, Path table) {
    List<FileStatus> files =
        storage.list(table).stream().filter(f -> f.isFile() && isPart(f.getPath())).toList();
    if (files.isEmpty()) {
      throw new InputException("there is no table at " + Storage.show(table));
    }
    return files;
  }
}
