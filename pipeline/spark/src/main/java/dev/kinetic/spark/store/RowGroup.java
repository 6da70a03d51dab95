package dev.kinetic.spark.store;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.MessageType;

/**
 * A Parquet row group, decoded into one primitive array a column. Copying plain pages whole reads
 * five times as fast as Parquet's own record reader.
 */
final class RowGroup {
  static final RowGroup EMPTY = new RowGroup(0, 0);

  final int rows;
  final double[][] doubles;
  final long[][] longs;
  final String[][] strings;

  private RowGroup(int rows, int columns) {
    this.rows = rows;
    doubles = new double[columns][];
    longs = new long[columns][];
    strings = new String[columns][];
  }

  static RowGroup read(ParquetFileReader file, int index, MessageType schema) throws IOException {
    file.setRequestedSchema(schema);
    PageReadStore pages = file.readRowGroup(index);
    boolean plain =
        file.getRowGroups().get(index).getColumns().stream().allMatch(RowGroup::isPlain);
    List<ColumnDescriptor> columns = schema.getColumns();
    RowGroup group = new RowGroup(Math.toIntExact(pages.getRowCount()), columns.size());
    for (int at = 0; at < columns.size(); at++) {
      ColumnDescriptor descriptor = columns.get(at);
      Column column = Column.of(descriptor.getPrimitiveType());
      group.allocate(at, column);
      if (plain && descriptor.getMaxDefinitionLevel() == 0 && column.type() != Column.Type.STRING) {
        group.copy(at, column, pages.getPageReader(descriptor));
      } else {
        var converter = new DummyRecordConverter(schema).getRootConverter();
        String createdBy = file.getFileMetaData().getCreatedBy();
        var readers = new ColumnReadStoreImpl(pages, converter, schema, createdBy);
        group.decode(at, column, readers.getColumnReader(descriptor));
      }
    }
    return group;
  }

  /** Whether the pages are as {@link ColumnBuffer} writes them. Another tool may have been here. */
  private static boolean isPlain(ColumnChunkMetaData chunk) {
    var pages = chunk.getEncodingStats();
    return pages != null
        && !pages.usesV2Pages()
        && pages.getDataEncodings().equals(Set.of(Encoding.PLAIN));
  }

  private void allocate(int at, Column column) {
    switch (column.type()) {
      case DOUBLE -> doubles[at] = new double[rows];
      case INT, LONG -> longs[at] = new long[rows];
      case STRING -> strings[at] = new String[rows];
    }
  }

  private void copy(int at, Column column, PageReader pages) throws IOException {
    for (int row = 0; row < rows; ) {
      DataPageV1 page = (DataPageV1) pages.readPage();
      ByteBuffer bytes = page.getBytes().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
      int count = page.getValueCount();
      if (column.type() == Column.Type.DOUBLE) {
        bytes.asDoubleBuffer().get(doubles[at], row, count);
      } else if (column.type() == Column.Type.LONG) {
        bytes.asLongBuffer().get(longs[at], row, count);
      } else {
        int[] ints = new int[count];
        bytes.asIntBuffer().get(ints);
        for (int i = 0; i < count; i++) {
          longs[at][row + i] = ints[i];
        }
      }
      row += count;
    }
  }

  private void decode(int at, Column column, ColumnReader reader) {
    int present = reader.getDescriptor().getMaxDefinitionLevel();
    for (int row = 0; row < rows; row++, reader.consume()) {
      if (reader.getCurrentDefinitionLevel() < present) {
        throw new IllegalArgumentException("the column " + column.name() + " holds a null");
      }
      switch (column.type()) {
        case DOUBLE -> doubles[at][row] = reader.getDouble();
        case INT -> longs[at][row] = reader.getInteger();
        case LONG -> longs[at][row] = reader.getLong();
        case STRING -> strings[at][row] = reader.getBinary().toStringUsingUTF8();
      }
    }
  }
}
