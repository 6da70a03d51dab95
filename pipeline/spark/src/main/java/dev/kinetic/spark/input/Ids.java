package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;

/** Reads agents' ids. They are stored as longs if all are whole numbers, and else as written. */
final class Ids {
  private static final int DIGITS_THAT_FIT = 18;

  /** How NumPy, pandas and R write a whole number that they hold as a float. */
  private static final Pattern AS_FLOAT =
      Pattern.compile("-?(0|[1-9]\\d*)([.,]\\d+([eE][+-]?\\d+)?|e\\+\\d+)");

  private Ids() {}

  static String text(Cell cell) {
    String text = cell.text();
    if (text.isBlank()) {
      throw new InputException("the cell is empty");
    }
    if (text.indexOf(TextEncoding.UNREADABLE) >= 0) {
      throw new InputException(
          Cells.quote(text) + " is in an unknown code page; save the file as UTF-8");
    }
    return text;
  }

  static boolean isWhole(Cell cell) {
    String text = text(cell);
    return isUsualLong(text) || (AS_FLOAT.matcher(text).matches() && isUsualLong(cell.label()));
  }

  /** 007 and +7 are text, since they would not come back as they were written. */
  static boolean isUsualLong(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    for (int i = first; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    if (text.length() == first || (text.charAt(first) == '0' && text.length() > 1)) {
      return false;
    }
    // One that overflows comes back as 0.
    return text.length() - first <= DIGITS_THAT_FIT || NumberUtils.toLong(text) != 0;
  }
}
