package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Finds the files that hold a folder's rows. A table with a log of its own keeps old and unfinished
 * files beside the present ones, so it is read by its log or not at all.
 */
final class Folders {
  private static final String EMPTY_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  /** A kind of folder that is no plain list of files, and the entry that gives it away. */
  private record Sign(String entry, String kind) {}

  private static final List<Sign> SIGNS =
      List.of(
          new Sign("\\.hoodie", "a Hudi table"),
          new Sign("_spark_metadata", "the output of a Spark stream"),
          new Sign("_versions", "a Lance table"),
          new Sign("_orc_acid_version|(delete_)?delta_\\d{7,}_\\d{7,}.*", "a Hive ACID table"),
          new Sign("_committed_\\d+", "a table with Databricks' commit markers"));

  private static final Pattern ICEBERG_METADATA = Pattern.compile(".*\\.metadata\\.json(\\.gz)?");

  private final Storage storage;
  private final List<SourceFile> files = new ArrayList<>();

  private Folders(Storage storage) {
    this.storage = storage;
  }

  /** The file itself, or the files under the folder in order of name. */
  static List<SourceFile> filesOf(Storage storage, FileStatus root) {
    Folders folders = new Folders(storage);
    if (root.isDirectory()) {
      folders.refusePartOfTable(root.getPath());
    }
    folders.collect(root, Map.of());
    return folders.files;
  }

  private void collect(FileStatus entry, Map<String, String> columns) {
    if (!entry.isDirectory()) {
      files.add(new SourceFile(entry, columns));
      return;
    }
    Path folder = entry.getPath();
    if (DeltaLog.isIn(storage, folder)) {
      files.addAll(new DeltaLog(storage, folder).presentFiles(columns));
      return;
    }
    List<FileStatus> entries = storage.list(folder);
    refuseTable(folder, entries);
    for (FileStatus inner : entries) {
      String name = inner.getPath().getName();
      if (name.equals("_temporary") && !storage.list(inner.getPath()).isEmpty()) {
        throw new InputException(
            Storage.show(folder) + " holds _temporary, so the job that writes it has not finished");
      }
      if (!name.startsWith(".") && !name.startsWith("_")) {
        Map<String, String> more = new LinkedHashMap<>(columns);
        more.putAll(columnsIn(inner));
        collect(inner, more);
      }
    }
  }

  /** Hive, Spark and Arrow take a column out of the files, and name folders NAME=VALUE by it. */
  private static Map<String, String> columnsIn(FileStatus entry) {
    String name = entry.getPath().getName();
    int sign = name.indexOf('=');
    if (sign <= 0 || !entry.isDirectory()) {
      return Frames.inName(name);
    }
    String value = name.substring(sign + 1);
    return Map.of(
        unescape(name.substring(0, sign)), value.equals(EMPTY_PARTITION) ? "" : unescape(value));
  }

  /** Undoes %20 and the like. */
  static String unescape(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  private void refuseTable(Path folder, List<FileStatus> entries) {
    for (FileStatus entry : entries) {
      String name = entry.getPath().getName();
      for (Sign sign : SIGNS) {
        if (name.matches(sign.entry)) {
          throw notPlain(folder, sign.kind);
        }
      }
      if (name.equals("metadata") && holds(entry.getPath(), ICEBERG_METADATA)) {
        throw notPlain(folder, "an Iceberg table");
      }
    }
  }

  /** A partition, or Iceberg's folder of data, holds old files as its table does. */
  private void refusePartOfTable(Path folder) {
    for (Path part = folder; part.getName().matches("data|.+=.*"); part = part.getParent()) {
      Path table = part.getParent();
      if (DeltaLog.isIn(storage, table)) {
        throw new InputException(
            (Storage.show(folder) + " is a part of the Delta table " + Storage.show(table))
                + "; give the table, and pick rows with `where`");
      }
      if (holds(new Path(table, "metadata"), ICEBERG_METADATA)) {
        throw notPlain(table, "an Iceberg table");
      }
      if (storage.exists(new Path(table, ".hoodie"))) {
        throw notPlain(table, "a Hudi table");
      }
    }
  }

  private boolean holds(Path folder, Pattern name) {
    return storage.list(folder).stream()
        .anyMatch(entry -> name.matcher(entry.getPath().getName()).matches());
  }

  static InputException notPlain(Path folder, String kind) {
    return new InputException(
        (Storage.show(folder) + " is " + kind + ", whose files are not simply its rows;")
            + " write its present rows to a folder of plain Parquet, and give that");
  }
}
