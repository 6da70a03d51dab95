package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/** Consecutive rows of a {@link Table}, which one task can read by itself. */
interface Stretch extends Serializable {
  Path file();

  /**
   * Opens the stretch, whose rows are numbered after the given count of earlier ones.
   *
   * @param read the columns whose cells will be asked for
   */
  Rows open(Storage storage, long rowsBefore, Set<Integer> read);

  /** The whole file as one stretch. */
  Stretch whole();
}
