package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** The {@link WholeLines} of a CSV file between two bytes. */
record CsvStretch(Path file, CsvLayout layout, long start, long end) implements Stretch {
  static final long TO_THE_END = Long.MAX_VALUE;

  static boolean isCompressed(Path file) {
    return file.getName().endsWith(".gz");
  }

  static InputStream unpack(Path file, InputStream in) throws IOException {
    return isCompressed(file) ? new GZIPInputStream(in, 1 << 16) : in;
  }

  @Override
  public Rows open(Storage storage, long rowsBefore, Set<Integer> read) {
    FSDataInputStream in = storage.open(file);
    try {
      InputStream text = unpack(file, new WholeLines(in, start, end));
      return start == 0
          ? CsvRows.fromStart(layout, text)
          : CsvRows.fromLine(layout, text, rowsBefore);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(in);
      throw Faults.cannotDecode(file, e);
    }
  }

  @Override
  public Stretch whole() {
    return new CsvStretch(file, layout, 0, TO_THE_END);
  }
}
