package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * Some row groups of a user's Parquet file.
 *
 * @param columns one for each name in the header
 */
record ParquetStretch(Path file, List<ParquetColumn> columns, int firstGroup, int endGroup)
    implements Stretch {
  @Override
  public Rows open(Storage storage, long rowsBefore, Set<Integer> read) {
    return new ParquetRows(storage, this, read);
  }

  @Override
  public Stretch whole() {
    return new ParquetStretch(file, columns, 0, Integer.MAX_VALUE);
  }
}
