package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A population's CSV file. */
record CsvTable(FileStatus file, CsvLayout layout) implements Table {
  /** The first bytes of a file's text, as many as {@link CsvDetector} needs. */
  static byte[] head(Storage storage, Path file) {
    try (InputStream raw = storage.open(file);
        InputStream in = CsvStretch.unpack(file, raw)) {
      return in.readNBytes(CsvDetector.HEAD_BYTES);
    } catch (IOException e) {
      throw Faults.cannotDecode(file, e);
    }
  }

  @Override
  public List<String> header() {
    return layout.header();
  }

  @Override
  public String headerPlace() {
    return layout.headerPlace();
  }

  @Override
  public List<String> warnings() {
    return layout.warnings();
  }

  @Override
  public List<Stretch> cut(long bytes) {
    // Only in plain UTF-8 is every byte 10 the end of a line.
    boolean divisible =
        !CsvStretch.isCompressed(file.getPath())
            && layout.charset().equals(StandardCharsets.UTF_8.name());
    List<Stretch> stretches = new ArrayList<>();
    long start = 0;
    for (; divisible && start + bytes < file.getLen(); start += bytes) {
      stretches.add(new CsvStretch(file.getPath(), layout, start, start + bytes));
    }
    stretches.add(new CsvStretch(file.getPath(), layout, start, CsvStretch.TO_THE_END));
    return stretches;
  }
}
