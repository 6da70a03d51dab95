package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The rows of a {@link ParquetPiece}, numbered from 1. */
final class ParquetRows implements Rows {
  private final ParquetPiece piece;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final ParquetCell[] cells;
  private final long rowsBefore;
  private int nextGroup;
  private long leftInGroup;
  private long passed;

  ParquetRows(ParquetPiece piece, ParquetFileReader file, long rowsBefore) {
    this.piece = piece;
    this.file = file;
    this.rowsBefore = rowsBefore;
    MessageType all = file.getFileMetaData().getSchema();
    schema = new MessageType("agents", piece.columns().stream().<Type>map(all::getType).toList());
    file.setRequestedSchema(schema);
    cells = new ParquetCell[piece.columns().size()];
    nextGroup = piece.firstGroup();
  }

  @Override
  public boolean next() throws IOException {
    try {
      while (leftInGroup == 0) {
        if (nextGroup >= Math.min(piece.endGroup(), file.getRowGroups().size())) {
          return false;
        }
        load(nextGroup++);
      }
      for (ParquetCell cell : cells) {
        cell.advance();
      }
    } catch (RuntimeException e) {
      throw new IOException("it is damaged after row " + (rowsBefore + passed), e);
    }
    leftInGroup--;
    passed++;
    return true;
  }

  @Override
  public double number(int column) {
    try {
      return cells[column].number();
    } catch (InputException e) {
      throw fault(column, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String text(int column) {
    try {
      return cells[column].text();
    } catch (InputException e) {
      throw fault(column, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String place() {
    return Storage.show(piece.file()) + ", row " + (rowsBefore + passed);
  }

  @Override
  public String name(int column) {
    return piece.columns().get(column);
  }

  @Override
  public long passed() {
    return passed;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void load(int group) throws IOException {
    leftInGroup = file.getRowGroups().get(group).getRowCount();
    if (leftInGroup == 0) {
      return;
    }
    PageReadStore pages = file.readRowGroup(group);
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new GroupRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    for (int column = 0; column < cells.length; column++) {
      cells[column] = new ParquetCell(store.getColumnReader(schema.getColumns().get(column)));
    }
  }
}
