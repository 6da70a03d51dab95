package dev.kinetic.spark.input;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the comments of a CSV file from its rows. */
final class Comments {
  private static final List<String> SIGNS = List.of("#", "%", "//");

  /** Such as #N/A and #DIV/0!, which stand where a number is lost. */
  private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#[A-Z/0]+[!?A]|#{3,}");

  private Comments() {}

  static boolean start(String line) {
    String text = line.stripLeading();
    // This runs on every row, and nearly all of them fail the first test.
    return !text.isEmpty()
        && "#%/".indexOf(text.charAt(0)) >= 0
        && SIGNS.stream().anyMatch(text::startsWith);
  }

  /**
   * Whether a record under the header is a comment. An id or a colour may start with # as well, but
   * then the row is whole and has a number.
   *
   * @param named the length of the header
   */
  static boolean fill(String[] record, char delimiter, int named) {
    if (!start(record[0])) {
      return false;
    }
    boolean isMisshapen =
        delimiter == CsvRecords.SPACES
            ? SIGNS.contains(record[0]) || record.length != named
            : record.length == 1 && named > 1;
    return isMisshapen
        || Arrays.stream(record)
            .map(Cells::trim)
            .noneMatch(
                cell -> CsvDetector.isNumber(cell) || SPREADSHEET_ERROR.matcher(cell).matches());
  }
}
