package dev.kinetic.spark.input;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Typography;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;

/** The two ways in which a table writes its numbers. Neither depends on the machine's locale. */
enum Numbers {
  DECIMAL_POINT('.', ','),
  DECIMAL_COMMA(',', '.');

  /** 1,234 and 1.234 are a fraction or a thousand, depending on who wrote them. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern GROUPED =
      Pattern.compile("([+-]?[1-9]\\d{0,2}([.,' ])\\d{3}(?:\\2\\d{3})*)(?:(?!\\2)[.,](\\d*))?");

  private final char mark;
  private final char otherMark;

  Numbers(char mark, char otherMark) {
    this.mark = mark;
    this.otherMark = otherMark;
  }

  /** The way in which a sample of a file's cells is written. */
  static Numbers of(List<String> sample, char delimiter) {
    boolean commas = sample.stream().anyMatch(DECIMAL_COMMA::isShownBy);
    boolean points = sample.stream().anyMatch(DECIMAL_POINT::isShownBy);
    // Spreadsheets separate by semicolons where the comma marks decimals.
    boolean implied = delimiter == ';' && sample.stream().anyMatch(cell -> cell.contains(","));
    return !points && (commas || implied) ? DECIMAL_COMMA : DECIMAL_POINT;
  }

  /** Whether a cell can only have been written this way. */
  private boolean isShownBy(String cell) {
    String text = tidy(cell);
    return text.lastIndexOf(mark) > text.lastIndexOf(otherMark)
        && text.indexOf(mark) == text.lastIndexOf(mark)
        && !AMBIGUOUS.matcher(text).matches();
  }

  double parse(String cell) {
    String text = this == DECIMAL_POINT && isPlain(cell) ? cell : toPlain(cell);
    try {
      double value = NumberInput.parseDouble(text, /* useFastParser= */ true);
      if (!Double.isFinite(value)) {
        throw new InputException(cell + " is too large a number");
      }
      return value;
    } catch (NumberFormatException e) {
      throw notANumber(cell);
    }
  }

  /** The number with all its digits. */
  BigDecimal exact(String cell) {
    try {
      return new BigDecimal(this == DECIMAL_POINT && isPlain(cell) ? cell : toPlain(cell));
    } catch (NumberFormatException e) {
      throw notANumber(cell);
    }
  }

  private String toPlain(String cell) {
    String text = tidy(cell);
    if (text.isEmpty()) {
      throw new MissingNumber("the cell is empty");
    }
    if (AMBIGUOUS.matcher(text).matches()) {
      if (text.indexOf(otherMark) >= 0) {
        throw new InputException(
            ("\"" + cell + "\" is ambiguous: '" + otherMark + "' may mark decimals or thousands;")
                + (" write decimals with '" + mark + "', and no thousands mark"));
      }
    } else {
      var grouped = GROUPED.matcher(text);
      if (grouped.matches()) {
        String decimals = grouped.group(3) == null ? "" : "." + grouped.group(3);
        return grouped.group(1).replace(grouped.group(2), "") + decimals;
      }
    }
    text = text.replace(',', '.');
    if (!isPlain(text)) {
      throw notANumber(cell);
    }
    return text;
  }

  /** Java's parser would also take NaN, 1f and 0x1p3. */
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static String tidy(String cell) {
    return Typography.plainMinus(Cells.trim(cell)).replace('\u00A0', ' ').replace('\u202F', ' ');
  }

  private static InputException notANumber(String cell) {
    String problem = Cells.quote(cell) + " is not a finite number";
    // To skip (830.25) would lose every negative number. #DIV/0! and 1.#INF are no numbers.
    boolean isMisspelt = cell.chars().anyMatch(Character::isDigit) && !cell.contains("#");
    return isMisspelt ? new InputException(problem) : new MissingNumber(problem);
  }
}
