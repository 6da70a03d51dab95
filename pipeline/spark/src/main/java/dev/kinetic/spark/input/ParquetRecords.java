package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.util.Set;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Some fields of some row groups of a file, as Parquet's own record reader assembles them. */
final class ParquetRecords implements AutoCloseable {
  private final Path path;
  private final ParquetFileReader file;
  private final MessageType schema;
  private final int endGroup;
  private @Nullable RecordReader<Group> records;
  private int nextGroup;
  private long leftInGroup;
  private long row;

  ParquetRecords(Storage storage, Path path, Set<String> fields, int firstGroup, int endGroup) {
    this.path = path;
    file = ParquetInput.open(storage, path);
    schema =
        new MessageType(
            "record",
            file.getFileMetaData().getSchema().getFields().stream()
                .filter(field -> fields.contains(field.getName()))
                .toList());
    file.setRequestedSchema(schema);
    this.endGroup = Math.min(endGroup, file.getRowGroups().size());
    nextGroup = firstGroup;
    row =
        file.getRowGroups().stream().limit(firstGroup).mapToLong(BlockMetaData::getRowCount).sum();
  }

  MessageType schema() {
    return schema;
  }

  /** The row of the last record in the whole file, from 1. */
  long row() {
    return row;
  }

  /** The next record, or null at the end. */
  @Nullable Group next() {
    try {
      while (leftInGroup == 0 && nextGroup < endGroup) {
        load(nextGroup++);
      }
      if (leftInGroup == 0 || records == null) {
        return null;
      }
      Group record = records.read();
      leftInGroup--;
      row++;
      return record;
    } catch (IOException | RuntimeException e) {
      throw StorageException.behind(e)
          .<RuntimeException>map(fault -> fault)
          .orElseGet(
              () -> new InputException(Storage.show(path) + " is damaged after row " + row, e));
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(file);
  }

  private void load(int group) throws IOException {
    leftInGroup = file.getRowGroups().get(group).getRowCount();
    if (leftInGroup > 0) {
      records =
          new ColumnIOFactory(file.getFileMetaData().getCreatedBy())
              .getColumnIO(schema)
              .getRecordReader(file.readRowGroup(group), new GroupRecordConverter(schema));
    }
  }
}
