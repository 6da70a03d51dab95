package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The current numbers of a Parquet list, or of a Spark ML vector, be it dense or sparse. */
final class ParquetList {
  private static final List<String> VECTOR = List.of("type", "size", "indices", "values");
  private static final double SPARSE = 0;

  /** The list itself, or a vector's four fields. */
  private final List<Leaf> leaves;

  ParquetList(List<ColumnReader> readers) {
    leaves = readers.stream().map(Leaf::new).toList();
  }

  static boolean canRead(Type field) {
    if (!field.isPrimitive()
        && field.asGroupType().getFields().stream().map(Type::getName).toList().equals(VECTOR)) {
      return true;
    }
    List<ColumnDescriptor> leaves = new MessageType("list", field).getColumns();
    return (field.isPrimitive()
            || LogicalTypeAnnotation.listType().equals(field.getLogicalTypeAnnotation()))
        && leaves.size() == 1
        && leaves.get(0).getMaxRepetitionLevel() == 1
        && ParquetCell.holdsNumbers(leaves.get(0).getPrimitiveType());
  }

  void advance() {
    leaves.forEach(Leaf::advance);
  }

  /** The cell that follows one element from row to row. */
  Cell cell(ParquetColumn.Element element) {
    return new Cell() {
      @Override
      public double number() {
        return get(element);
      }

      @Override
      public String text() {
        return label();
      }

      @Override
      public String label() {
        return new TextCell(Double.toString(number())).label();
      }

      @Override
      public double numberOrTruth() {
        return number();
      }
    };
  }

  private double get(ParquetColumn.Element element) {
    Leaf values = leaves.get(leaves.size() - 1);
    boolean sparse = leaves.size() > 1 && leaves.get(0).numbers[0] == SPARSE;
    int length = sparse ? (int) leaves.get(1).numbers[0] : values.count;
    if (element.length() > 0 ? length != element.length() : length <= element.index()) {
      throw new InputException(
          (element.field() + " is a list of " + length)
              + (element.length() > 0 ? ", but the dimension is " + element.length() : ""));
    }
    int place = element.index();
    if (sparse) {
      Leaf indices = leaves.get(2);
      place = Arrays.binarySearch(indices.numbers, 0, indices.count, element.index());
    }
    double number = place < 0 ? 0 : values.numbers[place];
    if (!Double.isFinite(number)) {
      throw new InputException("the cell is empty, or not a finite number");
    }
    return number;
  }

  /** One primitive column's values in the current row. A null is NaN. */
  private static final class Leaf {
    private final ColumnReader reader;
    private final ParquetCell cell;
    private double[] numbers = new double[4];
    private int count;

    Leaf(ColumnReader reader) {
      this.reader = reader;
      cell = new ParquetCell(reader);
    }

    void advance() {
      count = 0;
      do {
        cell.advance();
        if (count == numbers.length) {
          numbers = Arrays.copyOf(numbers, 2 * count);
        }
        numbers[count++] = cell.numberOrNaN();
      } while (reader.getCurrentRepetitionLevel() > 0);
      // A list that is empty or null takes the place of one null.
      count = count == 1 && !cell.isPresent() ? 0 : count;
    }
  }
}
