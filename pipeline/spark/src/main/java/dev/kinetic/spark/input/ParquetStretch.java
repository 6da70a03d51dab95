package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/**
 * Some row groups of a user's Parquet file.
 *
 * @param columns those that are read, by their place in the header
 */
record ParquetStretch(Path file, Map<Integer, ParquetColumn> columns, int firstGroup, int endGroup)
    implements Stretch {
  @Override
  public Rows open(Storage storage, long rowsBefore) {
    return new ParquetRows(this, ParquetInput.open(storage, file));
  }

  @Override
  public Stretch whole() {
    return new ParquetStretch(file, columns, 0, Integer.MAX_VALUE);
  }
}
