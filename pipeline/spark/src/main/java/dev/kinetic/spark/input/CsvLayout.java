package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * How one CSV file is written, as its first lines show.
 *
 * @param headerRow the header's line, from 1. What stands above it is a title.
 * @param cells the place in a row of each wanted column
 */
record CsvLayout(
    String file,
    String charset,
    char delimiter,
    Numbers numbers,
    int headerRow,
    List<String> header,
    List<Integer> cells)
    implements Serializable {

  /** How much of a file {@link #detect} needs. */
  static final int HEAD_BYTES = 1 << 18;

  private static final int MAX_TITLE_LINES = 100;
  private static final Pattern NUMBER = Pattern.compile("[+-]?[\\d.,]+([eE][+-]?\\d+)?");

  /** Semicolons come first, so that a single column may have decimal commas. */
  private static final List<Character> DELIMITERS = List.of(';', ',', '\t', '|', CsvRecords.SPACES);

  static CsvLayout detect(String file, byte[] head, RequiredColumns wanted) {
    List<String> lines = TextEncoding.decode(file, head).lines().toList();
    Header header = findHeader(file, lines, wanted);
    List<String> names = split(lines.get(header.line), header.delimiter);
    int[] cells = wanted.locate(file + ", row " + (header.line + 1), names);
    for (int line = 0; line < header.line; line++) {
      List<String> above = split(lines.get(line), header.delimiter);
      List<String> values = pick(above, cells, wanted);
      if (names.size() > 1
          && values.size() == wanted.numbers().size()
          && values.stream().allMatch(NUMBER.asMatchPredicate())) {
        throw new InputException(
            (file + ", row " + (line + 1) + ": numbers stand above the header, which is in row ")
                + (header.line + 1 + "; move the header up"));
      }
    }
    List<String> sample = new ArrayList<>();
    for (String line : lines.subList(header.line + 1, Math.min(lines.size(), header.line + 201))) {
      sample.addAll(pick(split(line, header.delimiter), cells, wanted));
    }
    return new CsvLayout(
        file,
        TextEncoding.of(file, head).name(),
        header.delimiter,
        numbersOf(sample, header.delimiter),
        header.line + 1,
        names,
        Arrays.stream(cells).boxed().toList());
  }

  /** The first line that names every needed column, or else the one that names most. */
  private static Header findHeader(String file, List<String> lines, RequiredColumns wanted) {
    Header best = new Header(0, ',', 0);
    for (char delimiter : DELIMITERS) {
      for (int line = 0; line < Math.min(lines.size(), MAX_TITLE_LINES); line++) {
        int named = wanted.countIn(split(lines.get(line), delimiter));
        if (named > best.named) {
          best = new Header(line, delimiter, named);
        }
      }
    }
    if (best.named == 0) {
      throw new InputException(
          lines.stream().allMatch(String::isBlank)
              ? file + " is empty"
              : (file + ": no header names the columns " + wanted.describe())
                  + ("; row 1 is " + Cells.quote(lines.get(0))));
    }
    return best;
  }

  private static Numbers numbersOf(List<String> sample, char delimiter) {
    boolean commas = sample.stream().anyMatch(Numbers.DECIMAL_COMMA::isShownBy);
    boolean points = sample.stream().anyMatch(Numbers.DECIMAL_POINT::isShownBy);
    // Spreadsheets separate by semicolons where the comma marks decimals.
    boolean implied = delimiter == ';' && sample.stream().anyMatch(cell -> cell.contains(","));
    return !points && (commas || implied) ? Numbers.DECIMAL_COMMA : Numbers.DECIMAL_POINT;
  }

  private static List<String> pick(List<String> row, int[] cells, RequiredColumns wanted) {
    return Arrays.stream(cells, 0, wanted.numbers().size())
        .filter(cell -> cell < row.size())
        .mapToObj(row::get)
        .toList();
  }

  private static List<String> split(String line, char delimiter) {
    if (line.indexOf('"') < 0 && delimiter != CsvRecords.SPACES) {
      // A parser costs more to set up than a line costs to cut.
      return Arrays.stream(line.split(Pattern.quote(String.valueOf(delimiter)), -1))
          .map(Cells::trim)
          .toList();
    }
    try {
      String[] cells = new CsvRecords(new BufferedReader(new StringReader(line)), delimiter).next();
      return cells == null ? List.of() : Arrays.stream(cells).map(Cells::trim).toList();
    } catch (IOException brokenQuote) {
      return List.of();
    }
  }

  private record Header(int line, char delimiter, int named) {}
}
