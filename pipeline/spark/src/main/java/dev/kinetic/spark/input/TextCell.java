package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** A value that is written as text. */
record TextCell(String written, Numbers numbers) implements Cell {
  private static final Pattern NUMERAL = Pattern.compile("[+−-]?[\\d.,]+([eE][+-]?\\d{1,3})?");

  TextCell(String written) {
    this(written, Numbers.DECIMAL_POINT);
  }

  @Override
  public double number() {
    return numbers.parse(written);
  }

  @Override
  public String text() {
    return Cells.trim(written);
  }

  @Override
  public String label() {
    String text = text();
    if (Ids.isUsualLong(text)) {
      return text;
    }
    if (!NUMERAL.matcher(text).matches()) {
      return isTruth(text) ? text.toLowerCase(Locale.ROOT) : Timestamps.usualSpelling(text);
    }
    try {
      // Whole numbers keep every digit, since timestamps and ids outgrow a double.
      BigDecimal exact = numbers.exact(text).stripTrailingZeros();
      return exact.scale() <= 0 ? exact.toPlainString() : Double.toString(exact.doubleValue());
    } catch (InputException notANumber) {
      return text;
    }
  }

  @Override
  public double numberOrTruth() {
    String text = text();
    if (isTruth(text)) {
      return text.equalsIgnoreCase("true") ? 1 : 0;
    }
    return number();
  }

  private static boolean isTruth(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }
}
