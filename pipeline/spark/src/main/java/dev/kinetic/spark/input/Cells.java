package dev.kinetic.spark.input;

import java.util.List;

/** The text of a table's cells. */
final class Cells {
  private static final int LONGEST_QUOTE = 60;

  private Cells() {}

  /**
   * The cell without the padding that nobody sees, such as no-break spaces and byte-order marks.
   */
  static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  /** A row's cells up to the last that holds something. */
  static List<String> withoutEmptyEnd(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return cells.subList(0, count);
  }

  /** The cell as a message shows it. */
  static String quote(String cell) {
    String shown = cell.length() > LONGEST_QUOTE ? cell.substring(0, LONGEST_QUOTE) + "..." : cell;
    return '"' + shown.replaceAll("\\p{Cntrl}", "?") + '"';
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }
}
