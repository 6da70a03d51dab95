package dev.kinetic.spark.store;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * A cursor over a table's rows, file after file in order of name. It starts before the first row,
 * and holds one row group in memory.
 */
public final class TableReader implements AutoCloseable {
  private final Storage storage;
  private final List<FileStatus> files;
  private final MessageType schema;
  private final List<Column> columns;

  private ParquetFileReader parquet;
  private int fileIndex;
  private long fileStart;
  private RowGroup group = RowGroup.EMPTY;
  private long groupStart;
  private long nextRow;
  private int rowInGroup = -1;

  TableReader(Storage storage, List<FileStatus> files, List<String> wanted) {
    this.storage = storage;
    this.files = files;
    parquet = open(0);
    try {
      MessageType all = parquet.getFileMetaData().getSchema();
      schema =
          wanted.isEmpty()
              ? all
              : new MessageType("table", wanted.stream().<Type>map(all::getType).toList());
      columns = schema.getFields().stream().map(f -> Column.of(f.asPrimitiveType())).toList();
    } catch (RuntimeException e) {
      close();
      throw Faults.cannotDecode(files.get(0).getPath(), e);
    }
  }

  public List<Column> columns() {
    return columns;
  }

  public boolean has(String column) {
    return schema.containsField(column);
  }

  /** A column's index, for the getters. */
  public int column(String name) {
    return schema.getFieldIndex(name);
  }

  /** The rows of the whole table, from the footer of each file. */
  public long countRows() {
    long rows = 0;
    for (int index = 0; index < files.size(); index++) {
      try (ParquetFileReader file = open(index)) {
        rows += file.getRecordCount();
      } catch (IOException e) {
        throw Faults.cannotDecode(files.get(index).getPath(), e);
      }
    }
    return rows;
  }

  /** Makes {@link #next} go to this row, counted from 0. The rows between are not read. */
  public void skipTo(long row) {
    if (row < 0) {
      throw new IllegalArgumentException("row " + row);
    }
    nextRow = row;
  }

  /** Moves to the next row, if there is one. */
  public boolean next() {
    if ((nextRow < groupStart || nextRow >= groupStart + group.rows) && !loadGroupOf(nextRow)) {
      return false;
    }
    rowInGroup = (int) (nextRow++ - groupStart);
    return true;
  }

  /** The value of any numeric column. */
  public double getDouble(int column) {
    double[] values = group.doubles[column];
    return values == null ? (double) getLong(column) : values[rowInGroup];
  }

  public double getDouble(String column) {
    return getDouble(column(column));
  }

  /** The value of an int or a long column. */
  public long getLong(int column) {
    return group.longs[column][rowInGroup];
  }

  public long getLong(String column) {
    return getLong(column(column));
  }

  public String getString(int column) {
    return group.strings[column][rowInGroup];
  }

  public String getString(String column) {
    return getString(column(column));
  }

  @Override
  public void close() {
    try {
      parquet.close();
    } catch (IOException e) {
      throw Faults.cannotDecode(files.get(fileIndex).getPath(), e);
    }
  }

  private boolean loadGroupOf(long row) {
    if (row < fileStart) {
      switchTo(0, 0);
    }
    while (row >= fileStart + parquet.getRecordCount()) {
      if (fileIndex + 1 == files.size()) {
        return false;
      }
      switchTo(fileIndex + 1, fileStart + parquet.getRecordCount());
    }
    int index = 0;
    groupStart = fileStart;
    while (row >= groupStart + parquet.getRowGroups().get(index).getRowCount()) {
      groupStart += parquet.getRowGroups().get(index++).getRowCount();
    }
    try {
      group = RowGroup.read(parquet, index, schema);
    } catch (IOException | RuntimeException e) {
      throw Faults.cannotDecode(files.get(fileIndex).getPath(), e);
    }
    return true;
  }

  private void switchTo(int index, long start) {
    close();
    parquet = open(index);
    fileIndex = index;
    fileStart = start;
  }

  private ParquetFileReader open(int index) {
    FileStatus file = files.get(index);
    try {
      return ParquetFileReader.open(
          new ParquetFiles.Input(storage, file),
          ParquetReadOptions.builder().usePageChecksumVerification().build());
    } catch (IOException | RuntimeException e) {
      throw Faults.cannotDecode(file.getPath(), e);
    }
  }
}
