package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The rows of a {@link ParquetStretch}, numbered from 1. */
final class ParquetRows implements Rows {
  private final ParquetStretch stretch;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final Cell[] cells;
  private final long rowsBefore;

  /** Each moves one field to the next row. */
  private final List<Runnable> fields = new ArrayList<>();

  private int nextGroup;
  private long leftInGroup;
  private long passed;

  ParquetRows(ParquetStretch stretch, ParquetFileReader file) {
    this.stretch = stretch;
    this.file = file;
    MessageType all = file.getFileMetaData().getSchema();
    List<Type> read =
        stretch.columns().values().stream()
            .flatMap(ParquetRows::fieldOf)
            .distinct()
            .map(all::getType)
            .toList();
    schema = new MessageType("agents", read);
    file.setRequestedSchema(schema);
    cells = new Cell[Collections.max(stretch.columns().keySet()) + 1];
    nextGroup = stretch.firstGroup();
    rowsBefore =
        file.getRowGroups().stream().limit(nextGroup).mapToLong(BlockMetaData::getRowCount).sum();
  }

  @Override
  public boolean next() {
    try {
      while (leftInGroup == 0) {
        if (nextGroup >= Math.min(stretch.endGroup(), file.getRowGroups().size())) {
          return false;
        }
        load(nextGroup++);
      }
      fields.forEach(Runnable::run);
    } catch (IOException | RuntimeException e) {
      String damage =
          Storage.show(stretch.file()) + " is damaged after row " + (rowsBefore + passed);
      throw StorageException.behind(e)
          .<RuntimeException>map(fault -> fault)
          .orElseGet(() -> new InputException(damage, e));
    }
    leftInGroup--;
    passed++;
    return true;
  }

  @Override
  public Cell cell(int column) {
    if (cells[column] == null
        && stretch.columns().get(column) instanceof ParquetColumn.Range range) {
      return new TextCell(Long.toString(range.start() + (rowsBefore + passed - 1) * range.step()));
    }
    return cells[column];
  }

  @Override
  public String place() {
    return Storage.show(stretch.file()) + ", row " + (rowsBefore + passed);
  }

  @Override
  public long passed() {
    return passed;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(file);
  }

  private static Stream<String> fieldOf(ParquetColumn column) {
    if (column instanceof ParquetColumn.Element element) {
      return Stream.of(element.field());
    }
    return column instanceof ParquetColumn.Plain ? Stream.of(column.name()) : Stream.empty();
  }

  private void load(int group) throws IOException {
    leftInGroup = file.getRowGroups().get(group).getRowCount();
    if (leftInGroup == 0) {
      return;
    }
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            file.readRowGroup(group),
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    fields.clear();
    Map<String, ParquetList> lists = new HashMap<>();
    stretch
        .columns()
        .forEach(
            (place, column) -> {
              if (column instanceof ParquetColumn.Element element) {
                cells[place] =
                    lists
                        .computeIfAbsent(element.field(), f -> new ParquetList(leaves(store, f)))
                        .cell(element);
              } else if (column instanceof ParquetColumn.Plain) {
                ParquetCell cell = new ParquetCell(leaves(store, column.name()).get(0));
                fields.add(cell::advance);
                cells[place] = cell;
              }
            });
    lists.values().forEach(list -> fields.add(list::advance));
  }

  private List<ColumnReader> leaves(ColumnReadStoreImpl store, String field) {
    return schema.getColumns().stream()
        .filter(leaf -> leaf.getPath()[0].equals(field))
        .map(store::getColumnReader)
        .toList();
  }
}
