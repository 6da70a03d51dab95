package dev.kinetic.spark.store;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * Streams rows into one Parquet file: put each value in the order of the columns, then end the row.
 * The file appears under its name at {@link #finish}; closing before that leaves nothing.
 */
public final class TableWriter implements AutoCloseable {
  private static final int GROUP_BYTES = 8 << 20;
  private static final int MOST_GROUP_ROWS = 1 << 17;

  private final Path file;
  private final PendingFile pending;
  private final ParquetFileWriter parquet;
  private final ColumnBuffer[] buffers;
  private final int groupRows;
  private int column;
  private int rows;

  TableWriter(Storage storage, Path file, List<Column> columns) throws IOException {
    this.file = file;
    MessageType schema =
        new MessageType("table", columns.stream().<Type>map(Column::toParquet).toList());
    buffers = new ColumnBuffer[columns.size()];
    for (int i = 0; i < buffers.length; i++) {
      buffers[i] = new ColumnBuffer(columns.get(i), schema.getColumns().get(i));
    }
    int fitting = GROUP_BYTES / (Double.BYTES * buffers.length);
    groupRows = Math.min(MOST_GROUP_ROWS, Integer.highestOneBit(Math.max(1024, fitting)));
    pending = new PendingFile(storage, file);
    parquet =
        new ParquetFileWriter(
            new ParquetFiles.Output(new FSDataOutputStream(pending.stream(), null)),
            schema,
            ParquetFileWriter.Mode.CREATE,
            GROUP_BYTES,
            /* maxPaddingSize= */ 0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            /* pageWriteChecksumEnabled= */ true);
    parquet.start();
  }

  public TableWriter putDouble(double value) {
    buffers[column++].putDouble(value);
    return this;
  }

  /** Fills the next {@code count} columns. */
  public TableWriter putDoubles(double[] values, int from, int count) {
    for (int i = 0; i < count; i++) {
      putDouble(values[from + i]);
    }
    return this;
  }

  /** Fills an int or a long column. */
  public TableWriter putLong(long value) {
    buffers[column++].putLong(value);
    return this;
  }

  public TableWriter putString(String value) {
    buffers[column++].putString(value);
    return this;
  }

  public void endRow() {
    if (column != buffers.length) {
      throw new IllegalStateException(column + " values for " + buffers.length + " columns");
    }
    column = 0;
    if (++rows == groupRows) {
      flush();
    }
  }

  /** Completes the file and gives it its name, unless another attempt's stands for it. */
  public void finish() {
    if (column != 0) {
      throw new IllegalStateException("the last row was not ended");
    }
    flush();
    try {
      parquet.end(Map.of());
      pending.finish();
    } catch (IOException | FSError e) {
      throw Faults.cannotWrite(file, e);
    }
  }

  @Override
  public void close() {
    pending.close();
  }

  private void flush() {
    if (rows == 0) {
      return;
    }
    try {
      parquet.startBlock(rows);
      for (ColumnBuffer buffer : buffers) {
        buffer.flush(parquet, rows);
      }
      parquet.endBlock();
      rows = 0;
    } catch (IOException | FSError e) {
      throw Faults.cannotWrite(file, e);
    }
  }
}
