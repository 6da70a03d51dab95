package dev.kinetic.spark.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Reads a small Parquet file of nested records as JSON, in which every plain value is text. */
final class ParquetRecords {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private ParquetRecords() {}

  static void read(Storage storage, Path file, Set<String> fields, Consumer<JsonNode> each) {
    try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
      MessageType all = reader.getFileMetaData().getSchema();
      MessageType schema =
          new MessageType(
              "record",
              all.getFields().stream().filter(f -> fields.contains(f.getName())).toList());
      reader.setRequestedSchema(schema);
      for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
        RecordReader<Group> records =
            new ColumnIOFactory()
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        for (long row = 0; row < pages.getRowCount(); row++) {
          each.accept(json(records.read()));
        }
      }
    } catch (IOException | RuntimeException e) {
      throw Faults.cannotDecode(file, e);
    }
  }

  private static JsonNode json(Group group) {
    LogicalTypeAnnotation meaning = group.getType().getLogicalTypeAnnotation();
    if (LogicalTypeAnnotation.listType().equals(meaning)) {
      ArrayNode list = NODES.arrayNode();
      for (int i = 0; i < group.getFieldRepetitionCount(0); i++) {
        list.add(value(group.getGroup(0, i), 0));
      }
      return list;
    }
    ObjectNode object = NODES.objectNode();
    if (LogicalTypeAnnotation.mapType().equals(meaning)) {
      for (int i = 0; i < group.getFieldRepetitionCount(0); i++) {
        object.set(value(group.getGroup(0, i), 0).asText(), value(group.getGroup(0, i), 1));
      }
      return object;
    }
    for (int field = 0; field < group.getType().getFieldCount(); field++) {
      object.set(group.getType().getFieldName(field), value(group, field));
    }
    return object;
  }

  private static JsonNode value(Group group, int field) {
    if (group.getFieldRepetitionCount(field) == 0) {
      return NODES.nullNode();
    }
    Type type = group.getType().getType(field);
    return type.isPrimitive()
        ? NODES.textNode(group.getValueToString(field, 0))
        : json(group.getGroup(field, 0));
  }
}
