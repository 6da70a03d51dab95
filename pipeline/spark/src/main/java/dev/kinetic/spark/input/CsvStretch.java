package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** The lines of a CSV file that start at or after byte {@code start} and before {@code end}. */
record CsvStretch(Path file, CsvLayout layout, long start, long end) implements Stretch {
  static final long TO_THE_END = Long.MAX_VALUE;

  static boolean isCompressed(Path file) {
    return file.getName().endsWith(".gz");
  }

  static InputStream unpack(Path file, InputStream in) throws IOException {
    return isCompressed(file) ? new GZIPInputStream(in, 1 << 16) : in;
  }

  @Override
  @SuppressWarnings("deprecation") // The Commons IO of earlier Spark 3.5 releases has no builder.
  public Rows open(Storage storage, long rowsBefore, Set<Integer> read) {
    FSDataInputStream in = storage.open(file);
    try {
      long from = lineStart(in, start);
      long to = lineStart(in, end);
      in.seek(from);
      InputStream text = unpack(file, new BoundedInputStream(in, to - from));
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

  private static long lineStart(FSDataInputStream in, long offset) throws IOException {
    if (offset == 0 || offset == TO_THE_END) {
      return offset;
    }
    long position = offset - 1;
    in.seek(position);
    InputStream bytes = new BufferedInputStream(in);
    for (int next = bytes.read(); next >= 0; next = bytes.read()) {
      position++;
      if (next == '\n') {
        break;
      }
    }
    return position;
  }
}
