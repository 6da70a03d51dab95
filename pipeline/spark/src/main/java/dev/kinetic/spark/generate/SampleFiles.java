package dev.kinetic.spark.generate;

import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.spark.settings.SampleSettings;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;

/** Cuts the samples into files by their ids alone, so that any task may write any of them. */
record SampleFiles(Model model, SampleSettings settings, long seed) implements Serializable {
  private static final int ROWS_PER_FILE = 16 * PairBatch.CAPACITY;
  private static final long BYTES_PER_TASK = 4 << 20;
  private static final int MOST_TASKS = 2000;

  record Split(String name, long firstId, int rows) {
    int files() {
      return (int) ((rows + ROWS_PER_FILE - 1L) / ROWS_PER_FILE);
    }
  }

  List<Split> splits() {
    int train = (int) (4L * settings.count() / 5);
    return List.of(
        new Split("train", 0, train),
        new Split("validation", train, settings.count() - train),
        new Split("test", settings.count(), settings.testCount()));
  }

  int count() {
    return splits().stream().mapToInt(Split::files).sum();
  }

  /** The size of the table, to within its footers. The column of text counts as a number. */
  long bytes() {
    long rows = (long) settings.count() + settings.testCount();
    return rows * Double.BYTES * new Sampler(this, splits().get(0)).columns().size();
  }

  /**
   * Enough tasks for any cluster, each worth its launch. The cores are no guide: under dynamic
   * allocation, it is the waiting tasks that bring them. A dense model solves a Riccati equation
   * for each row, so one file of it is work enough.
   */
  int tasks() {
    long worthwhile = model instanceof IsotropicModel ? bytes() / BYTES_PER_TASK + 2 : count();
    return (int) Math.min(worthwhile, Math.min(count(), MOST_TASKS));
  }

  /** Writes one file, counted through all splits. */
  void write(Storage storage, Path table, int index) {
    int inSplit = index;
    for (Split split : splits()) {
      if (inSplit < split.files()) {
        write(storage, table, split, inSplit);
        return;
      }
      inSplit -= split.files();
    }
  }

  private void write(Storage storage, Path table, Split split, int index) {
    Sampler sampler = new Sampler(this, split);
    long first = (long) index * ROWS_PER_FILE;
    long end = Math.min(first + ROWS_PER_FILE, split.rows());
    Tables.write(
        storage,
        new Path(table, String.format(Locale.ROOT, "%s-%06d.parquet", split.name(), index)),
        sampler.columns(),
        rows -> {
          for (long row = first; row < end; row += PairBatch.CAPACITY) {
            sampler.write(row, (int) Math.min(PairBatch.CAPACITY, end - row), rows);
          }
        });
  }
}
