package dev.kinetic.spark.store;

import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.schema.MessageType;

/** A Parquet row group, decoded into one primitive array a column. */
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

  static RowGroup decode(PageReadStore pages, MessageType schema, String createdBy) {
    List<ColumnDescriptor> columns = schema.getColumns();
    RowGroup group = new RowGroup(Math.toIntExact(pages.getRowCount()), columns.size());
    ColumnReadStoreImpl readers =
        new ColumnReadStoreImpl(
            pages, new DummyRecordConverter(schema).getRootConverter(), schema, createdBy);
    for (int index = 0; index < columns.size(); index++) {
      group.decode(index, readers.getColumnReader(columns.get(index)), columns.get(index));
    }
    return group;
  }

  private void decode(int index, ColumnReader reader, ColumnDescriptor descriptor) {
    Column column = Column.of(descriptor.getPrimitiveType());
    switch (column.type()) {
      case DOUBLE -> doubles[index] = new double[rows];
      case INT, LONG -> longs[index] = new long[rows];
      case STRING -> strings[index] = new String[rows];
    }
    for (int row = 0; row < rows; row++, reader.consume()) {
      if (reader.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
        throw new IllegalArgumentException("the column " + column.name() + " holds a null");
      }
      switch (column.type()) {
        case DOUBLE -> doubles[index][row] = reader.getDouble();
        case INT -> longs[index][row] = reader.getInteger();
        case LONG -> longs[index][row] = reader.getLong();
        case STRING -> strings[index][row] = reader.getBinary().toStringUsingUTF8();
      }
    }
  }
}
