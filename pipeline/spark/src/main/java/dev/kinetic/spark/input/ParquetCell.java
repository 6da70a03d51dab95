package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.apache.parquet.column.ColumnReader;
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
import org.jspecify.annotations.Nullable;

/** The current value of one primitive Parquet column. Times are text, as 2024-05-01 12:00:00. */
final class ParquetCell implements Cell {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final ColumnReader reader;
  private final PrimitiveTypeName type;
  private final @Nullable LogicalTypeAnnotation meaning;
  private final int presentLevel;
  private final boolean isUnsigned;
  private boolean present;
  private double real;
  private long whole;
  private Binary bytes = Binary.EMPTY;

  ParquetCell(ColumnReader reader) {
    this.reader = reader;
    type = reader.getDescriptor().getPrimitiveType().getPrimitiveTypeName();
    meaning = reader.getDescriptor().getPrimitiveType().getLogicalTypeAnnotation();
    presentLevel = reader.getDescriptor().getMaxDefinitionLevel();
    isUnsigned = meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  static boolean canRead(Type column) {
    if (!column.isPrimitive() || column.isRepetition(Type.Repetition.REPEATED)) {
      return false;
    }
    return column.asPrimitiveType().getPrimitiveTypeName() != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        || column.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation
        || column.getLogicalTypeAnnotation() instanceof UUIDLogicalTypeAnnotation;
  }

  static boolean holdsNumbers(PrimitiveType column) {
    LogicalTypeAnnotation meaning = column.getLogicalTypeAnnotation();
    return meaning instanceof DecimalLogicalTypeAnnotation
        || switch (column.getPrimitiveTypeName()) {
          case FLOAT, DOUBLE -> true;
          case INT32, INT64 -> meaning == null || meaning instanceof IntLogicalTypeAnnotation;
          default -> false;
        };
  }

  void advance() {
    present = reader.getCurrentDefinitionLevel() == presentLevel;
    if (present) {
      switch (type) {
        case DOUBLE -> real = reader.getDouble();
        case FLOAT -> real = reader.getFloat();
        case BOOLEAN -> whole = reader.getBoolean() ? 1 : 0;
        case INT64 -> whole = reader.getLong();
        case INT32 ->
            whole = isUnsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger();
        default -> bytes = reader.getBinary();
      }
    }
    reader.consume();
  }

  boolean isPresent() {
    return present;
  }

  /** For a column that {@link #holdsNumbers}. */
  double numberOrNaN() {
    if (!present) {
      return Double.NaN;
    }
    return isReal() ? real : number();
  }

  @Override
  public double number() {
    if (!present || !isReal()) {
      return Numbers.DECIMAL_POINT.parse(text());
    }
    if (!Double.isFinite(real)) {
      throw new InputException(real + " is not a finite number");
    }
    return real;
  }

  @Override
  public double numberOrTruth() {
    return isReal() ? number() : new TextCell(text()).numberOrTruth();
  }

  @Override
  public String label() {
    if (!present || !isReal() || (Double.isFinite(real) && real == Math.rint(real))) {
      return new TextCell(text()).label();
    }
    // The float nearest to 0.1 is meant as 0.1, though it is not the double nearest to it.
    return Double.toString(
        type == PrimitiveTypeName.FLOAT ? Double.parseDouble(Float.toString((float) real)) : real);
  }

  @Override
  public String text() {
    if (!present) {
      return "";
    }
    return switch (type) {
      // pandas turns whole numbers into floats at the least excuse.
      case DOUBLE, FLOAT -> new BigDecimal(number()).toPlainString();
      case BOOLEAN -> Boolean.toString(whole == 1);
      case INT32, INT64 -> wholeText();
      case INT96 -> sparkTimestamp();
      default -> bytesText();
    };
  }

  private String wholeText() {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(whole, decimal.getScale()).toPlainString();
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(whole).toString();
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return show(Instant.EPOCH.plus(whole, ChronoUnit.valueOf(time.getUnit().name())));
    }
    return isUnsigned ? Long.toUnsignedString(whole) : Long.toString(whole);
  }

  private String bytesText() {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(bytes.getBytes()), decimal.getScale()).toPlainString();
    }
    if (meaning instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer halves = ByteBuffer.wrap(bytes.getBytes());
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    return bytes.toStringUsingUTF8();
  }

  private String sparkTimestamp() {
    ByteBuffer parts = ByteBuffer.wrap(bytes.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    long nanos = parts.getLong();
    long days = parts.getInt() - JULIAN_DAY_OF_1970;
    return show(Instant.EPOCH.plus(days, ChronoUnit.DAYS).plusNanos(nanos));
  }

  private static String show(Instant time) {
    return time.toString().replace('T', ' ').replace("Z", "");
  }

  private boolean isReal() {
    return type == PrimitiveTypeName.DOUBLE || type == PrimitiveTypeName.FLOAT;
  }
}
