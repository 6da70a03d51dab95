package dev.kinetic.spark.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;

/** A nested Parquet record as JSON, in which every plain value is text. */
final class GroupJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private GroupJson() {}

  static JsonNode of(Group group) {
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
        : of(group.getGroup(field, 0));
  }
}
