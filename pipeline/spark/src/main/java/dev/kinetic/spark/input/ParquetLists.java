package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Reads Parquet's lists, and Spark ML's vectors, be they dense or sparse. */
final class ParquetLists {
  private static final List<String> VECTOR = List.of("type", "size", "indices", "values");
  private static final int SPARSE = 0;

  private ParquetLists() {}

  static boolean canRead(Type field) {
    if (!field.isPrimitive()
        && field.asGroupType().getFields().stream().map(Type::getName).toList().equals(VECTOR)) {
      return true;
    }
    List<ColumnDescriptor> leaves = new MessageType("list", field).getColumns();
    return LogicalTypeAnnotation.listType().equals(field.getLogicalTypeAnnotation())
        && leaves.size() == 1
        && leaves.get(0).getMaxRepetitionLevel() == 1
        && ParquetCell.hasReadableType(leaves.get(0).getPrimitiveType());
  }

  /** One element of a field that {@link #canRead}. */
  static Cell element(Group record, int field, ParquetColumn.Element element) {
    if (record.getFieldRepetitionCount(field) == 0) {
      return new TextCell("");
    }
    Group list = record.getGroup(field, 0);
    if (list.getType().getFieldCount() == VECTOR.size()) {
      if (list.getInteger("type", 0) == SPARSE) {
        return ofSparse(list, element);
      }
      list = list.getGroup("values", 0);
    }
    requireLength(list.getFieldRepetitionCount(0), element);
    return item(list, element.index());
  }

  private static Cell ofSparse(Group vector, ParquetColumn.Element element) {
    requireLength(vector.getInteger("size", 0), element);
    Group indices = vector.getGroup("indices", 0);
    for (int i = 0; i < indices.getFieldRepetitionCount(0); i++) {
      if (item(indices, i).number() == element.index()) {
        return item(vector.getGroup("values", 0), i);
      }
    }
    return new TextCell("0");
  }

  /** Older writers repeat the value itself, and newer ones a group that holds it. */
  private static Cell item(Group list, int index) {
    return list.getType().getType(0).isPrimitive()
        ? new ParquetCell(list, 0, index)
        : new ParquetCell(list.getGroup(0, index), 0, 0);
  }

  private static void requireLength(int length, ParquetColumn.Element element) {
    if (element.length() > 0 ? length != element.length() : length <= element.index()) {
      throw new InputException(
          (element.field() + " is a list of " + length)
              + (element.length() > 0 ? ", but the dimension is " + element.length() : ""));
    }
  }
}
