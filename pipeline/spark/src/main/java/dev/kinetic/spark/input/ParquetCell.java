package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** The current value of one Parquet column of floats, integers, decimals or text. */
final class ParquetCell {
  private final ColumnReader reader;
  private final PrimitiveTypeName type;
  private final int presentLevel;
  private final boolean isUnsigned;
  private final boolean isDecimal;
  private final int scale;
  private boolean present;
  private double real;
  private long whole;
  private Binary bytes = Binary.EMPTY;

  ParquetCell(ColumnReader reader) {
    this.reader = reader;
    type = reader.getDescriptor().getPrimitiveType().getPrimitiveTypeName();
    presentLevel = reader.getDescriptor().getMaxDefinitionLevel();
    var meaning = reader.getDescriptor().getPrimitiveType().getLogicalTypeAnnotation();
    isUnsigned = meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    isDecimal = meaning instanceof DecimalLogicalTypeAnnotation;
    scale = meaning instanceof DecimalLogicalTypeAnnotation decimal ? decimal.getScale() : 0;
  }

  static boolean canRead(Type column) {
    if (!column.isPrimitive() || column.isRepetition(Type.Repetition.REPEATED)) {
      return false;
    }
    LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
    return meaning instanceof DecimalLogicalTypeAnnotation
        || switch (column.asPrimitiveType().getPrimitiveTypeName()) {
          case FLOAT, DOUBLE -> true;
          case INT32, INT64 -> meaning == null || meaning instanceof IntLogicalTypeAnnotation;
          case BINARY -> meaning == null || meaning instanceof StringLogicalTypeAnnotation;
          default -> false;
        };
  }

  void advance() {
    present = reader.getCurrentDefinitionLevel() == presentLevel;
    if (present) {
      switch (type) {
        case DOUBLE -> real = reader.getDouble();
        case FLOAT -> real = reader.getFloat();
        case INT64 -> whole = reader.getLong();
        case INT32 ->
            whole = isUnsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger();
        default -> bytes = reader.getBinary();
      }
    }
    reader.consume();
  }

  double number() {
    return isReal() ? finiteReal() : Numbers.DECIMAL_POINT.parse(text());
  }

  String text() {
    if (isReal()) {
      // pandas turns whole numbers into floats at the least excuse.
      return new BigDecimal(finiteReal()).toPlainString();
    }
    requirePresent();
    if (type == PrimitiveTypeName.INT32 || type == PrimitiveTypeName.INT64) {
      return isUnsigned
          ? Long.toUnsignedString(whole)
          : BigDecimal.valueOf(whole, scale).toPlainString();
    }
    if (isDecimal) {
      return new BigDecimal(new BigInteger(bytes.getBytes()), scale).toPlainString();
    }
    String text = bytes.toStringUsingUTF8();
    if (text.isBlank()) {
      throw new InputException("the cell is empty");
    }
    return text;
  }

  private boolean isReal() {
    return type == PrimitiveTypeName.DOUBLE || type == PrimitiveTypeName.FLOAT;
  }

  private double finiteReal() {
    requirePresent();
    if (!Double.isFinite(real)) {
      throw new InputException(real + " is not a finite number");
    }
    return real;
  }

  private void requirePresent() {
    if (!present) {
      throw new InputException("the cell is empty");
    }
  }
}
