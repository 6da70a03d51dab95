package dev.kinetic.spark.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/**
 * One primitive value of a Parquet record. Times are text, as 2024-05-01 12:00:00.
 *
 * @param index which of a repeated field's values, and else 0
 */
record ParquetCell(Group group, int field, int index) implements Cell {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  static boolean canRead(Type column) {
    return column.isPrimitive()
        && !column.isRepetition(Type.Repetition.REPEATED)
        && hasReadableType(column.asPrimitiveType());
  }

  static boolean hasReadableType(PrimitiveType column) {
    return column.getPrimitiveTypeName() != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        || column.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation
        || column.getLogicalTypeAnnotation() instanceof UUIDLogicalTypeAnnotation;
  }

  @Override
  public double number() {
    if (!isReal()) {
      return Numbers.DECIMAL_POINT.parse(text());
    }
    double real = real();
    if (!Double.isFinite(real)) {
      throw new MissingNumber(real + " is not a finite number");
    }
    return real;
  }

  @Override
  public double numberOrTruth() {
    return isReal() ? number() : new TextCell(text()).numberOrTruth();
  }

  @Override
  public String label() {
    if (!isReal() || real() % 1 == 0) {
      return new TextCell(text()).label();
    }
    // The float nearest to 0.1 is meant as 0.1, though it is not the double nearest to it.
    return Double.toString(Double.parseDouble(group.getValueToString(field, index)));
  }

  @Override
  public String text() {
    if (!isPresent()) {
      return "";
    }
    return switch (type().getPrimitiveTypeName()) {
      // pandas turns whole numbers into floats at the least excuse.
      case DOUBLE, FLOAT -> new BigDecimal(number()).toPlainString();
      case BOOLEAN -> Boolean.toString(group.getBoolean(field, index));
      case INT32 -> {
        int whole = group.getInteger(field, index);
        yield wholeText(isUnsigned() ? Integer.toUnsignedLong(whole) : whole);
      }
      case INT64 -> wholeText(group.getLong(field, index));
      case INT96 -> sparkTimestamp(group.getInt96(field, index));
      default -> bytesText(group.getBinary(field, index));
    };
  }

  private String wholeText(long whole) {
    LogicalTypeAnnotation meaning = type().getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(whole, decimal.getScale()).toPlainString();
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(whole).toString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return Timestamps.show(Instant.EPOCH.plus(whole, ChronoUnit.valueOf(time.getUnit().name())));
    }
    return isUnsigned() ? Long.toUnsignedString(whole) : Long.toString(whole);
  }

  private String bytesText(Binary bytes) {
    LogicalTypeAnnotation meaning = type().getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(bytes.getBytes()), decimal.getScale()).toPlainString();
    }
    if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer halves = ByteBuffer.wrap(bytes.getBytes());
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    return bytes.toStringUsingUTF8();
  }

  private static String sparkTimestamp(Binary bytes) {
    ByteBuffer parts = ByteBuffer.wrap(bytes.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    long nanos = parts.getLong();
    long days = parts.getInt() - JULIAN_DAY_OF_1970;
    return Timestamps.show(Instant.EPOCH.plus(days, ChronoUnit.DAYS).plusNanos(nanos));
  }

  private double real() {
    return type().getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE
        ? group.getDouble(field, index)
        : group.getFloat(field, index);
  }

  /** Whether there is a value, and it is a float or a double. */
  private boolean isReal() {
    PrimitiveTypeName name = type().getPrimitiveTypeName();
    return (name == PrimitiveTypeName.DOUBLE || name == PrimitiveTypeName.FLOAT) && isPresent();
  }

  private boolean isPresent() {
    return index < group.getFieldRepetitionCount(field);
  }

  private boolean isUnsigned() {
    return type().getLogicalTypeAnnotation() instanceof IntLogicalTypeAnnotation integer
        && !integer.isSigned();
  }

  private PrimitiveType type() {
    return group.getType().getType(field).asPrimitiveType();
  }
}
