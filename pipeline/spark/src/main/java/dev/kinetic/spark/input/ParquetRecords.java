package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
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
    file = ParquetInput.of(storage, path).open();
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
          .orElseGet(() -> cannotDecode(e));
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(file);
  }

  /** A decoder fails alike on damage and on what it does not know, so this claims neither. */
  private InputException cannotDecode(Exception failure) {
    Set<String> methods = new TreeSet<>();
    for (ColumnChunkMetaData chunk : file.getRowGroups().get(nextGroup - 1).getColumns()) {
      if (schema.containsField(chunk.getPath().toArray()[0])) {
        methods.add(chunk.getCodec().name());
        chunk.getEncodings().forEach(encoding -> methods.add(encoding.name()));
      }
    }
    return new InputException(
        (Storage.show(path) + " cannot be decoded after row " + row + ". It is written with ")
            + (String.join(", ", methods) + ". If its writer can still read it, save it again with")
            + " snappy and the default encodings",
        failure);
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
