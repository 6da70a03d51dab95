package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.parquet.example.data.Group;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link ParquetStretch}, numbered from 1. */
final class ParquetRows implements Rows {
  private final ParquetStretch stretch;
  private final ParquetRecords records;
  private final int[] fieldOfColumn;
  private final long rowsBefore;
  private @Nullable Group record;

  ParquetRows(Storage storage, ParquetStretch stretch, Set<Integer> columns) {
    this.stretch = stretch;
    Set<String> fields = new HashSet<>();
    columns.forEach(column -> fields.add(stretch.columns().get(column).field()));
    records =
        new ParquetRecords(
            storage, stretch.file(), fields, stretch.firstGroup(), stretch.endGroup());
    rowsBefore = records.row();
    fieldOfColumn =
        stretch.columns().stream()
            .map(ParquetColumn::field)
            .mapToInt(
                f -> records.schema().containsField(f) ? records.schema().getFieldIndex(f) : -1)
            .toArray();
  }

  @Override
  public boolean next() {
    record = records.next();
    return record != null;
  }

  @Override
  public Cell cell(int column) {
    ParquetColumn source = stretch.columns().get(column);
    if (source instanceof ParquetColumn.Range range) {
      return new TextCell(Long.toString(range.start() + (records.row() - 1) * range.step()));
    }
    Group row = Objects.requireNonNull(record);
    return source instanceof ParquetColumn.Element element
        ? ParquetLists.element(row, fieldOfColumn[column], element)
        : new ParquetCell(row, fieldOfColumn[column], 0);
  }

  @Override
  public String place() {
    return Storage.show(stretch.file()) + ", row " + records.row();
  }

  @Override
  public long passed() {
    return records.row() - rowsBefore;
  }

  @Override
  public void close() {
    records.close();
  }
}
