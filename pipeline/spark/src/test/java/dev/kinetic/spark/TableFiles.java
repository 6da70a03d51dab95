package dev.kinetic.spark;

import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.spark.sql.Row;

/** Looks at the tables that a stage wrote, without Kinetic's own reader. */
public final class TableFiles {
  private TableFiles() {}

  /** The hash of each Parquet file under a folder, by its path from there. */
  public static Map<String, String> hashes(Path folder) {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".parquet")).toList()) {
        hashes.put(folder.relativize(file).toString(), hashOfPages(Files.readAllBytes(file)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return hashes;
  }

  /** Leaves out the footer, which lists encodings in an order that differs between JVMs. */
  private static String hashOfPages(byte[] file) {
    int footer = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    return DigestUtils.sha256Hex(Arrays.copyOf(file, file.length - 8 - footer));
  }

  public static List<Row> rows(Path table) {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(table.toUri());
    return Tables.dataFrame(LocalSpark.session(), List.of(path)).collectAsList();
  }

  public static double number(Row row, String column) {
    return row.<Number>getAs(column).doubleValue();
  }
}
