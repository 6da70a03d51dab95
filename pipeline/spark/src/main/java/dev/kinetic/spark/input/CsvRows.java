package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.regex.Pattern;

/** The rows of a CSV file, or of a stretch of one that starts on a line. */
final class CsvRows implements Rows {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?");

  private final CsvLayout layout;
  private final int[] cellOfColumn;
  private final BufferedReader text;
  private final CsvRecords records;
  private final long linesBefore;
  private final int skipped;
  private String[] cells = {};

  private CsvRows(CsvLayout layout, InputStream in, long linesBefore, int skipped)
      throws IOException {
    this.layout = layout;
    this.linesBefore = linesBefore;
    this.skipped = skipped;
    cellOfColumn = layout.cells().stream().mapToInt(Integer::intValue).toArray();
    text = new BufferedReader(new InputStreamReader(in, Charset.forName(layout.charset())));
    for (int line = 0; line < skipped; line++) {
      text.readLine();
    }
    records = new CsvRecords(text, layout.delimiter());
  }

  static CsvRows fromStart(CsvLayout layout, InputStream in) throws IOException {
    return new CsvRows(layout, in, 0, layout.headerRow());
  }

  static CsvRows fromLine(CsvLayout layout, InputStream in, long linesBefore) throws IOException {
    return new CsvRows(layout, in, linesBefore, 0);
  }

  @Override
  public boolean next() throws IOException {
    try {
      for (String[] record = records.next(); record != null; record = records.next()) {
        if (!isBlank(record, 0)) {
          cells = record;
          refuseSurplusCells();
          refuseTotals();
          return true;
        }
      }
      return false;
    } catch (CsvRecords.BrokenQuote e) {
      throw new InputException(
          place() + ": a cell opens a quote (\") that is not closed at the cell's end", e);
    }
  }

  @Override
  public double number(int column) {
    try {
      return layout.numbers().parse(cell(column));
    } catch (InputException e) {
      throw fault(column, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String text(int column) {
    String cell = Cells.trim(cell(column));
    if (cell.isEmpty()) {
      throw fault(column, "the cell is empty");
    }
    if (cell.indexOf(TextEncoding.UNREADABLE) >= 0) {
      throw fault(
          column, Cells.quote(cell) + " is in an unknown code page; save the file as UTF-8");
    }
    return cell;
  }

  @Override
  public String place() {
    return layout.file() + ", row " + (linesBefore + skipped + records.firstLine());
  }

  @Override
  public String name(int column) {
    return layout.header().get(cellOfColumn[column]);
  }

  @Override
  public long passed() {
    return skipped + records.lines();
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  private String cell(int column) {
    return cellOfColumn[column] < cells.length ? cells[cellOfColumn[column]] : "";
  }

  /** Such a row has shifted, so that its numbers would land in the wrong columns. */
  private void refuseSurplusCells() {
    int named = layout.header().size();
    boolean hasGap = layout.delimiter() == CsvRecords.SPACES && cells.length < named;
    if (hasGap || (cells.length > named && !isBlank(cells, named))) {
      throw new InputException(
          (place() + ": the row has " + cells.length + " cells, but the header has " + named)
              + (layout.delimiter() == ','
                  ? "; decimal commas need semicolons between cells"
                  : ""));
    }
  }

  /** A spreadsheet's row of totals is all numbers, and would pass for one more agent or pair. */
  private void refuseTotals() {
    String label = Cells.trim(cells[0]);
    if (!label.isEmpty() && label.charAt(0) > '9' && TOTAL.matcher(label).matches()) {
      throw new InputException(
          (place() + ", column " + layout.header().get(0) + ": " + Cells.quote(label))
              + " marks a row of totals; delete the row, or rename it if it is data");
    }
  }

  private static boolean isBlank(String[] record, int from) {
    return Arrays.stream(record, from, record.length).allMatch(cell -> Cells.trim(cell).isEmpty());
  }
}
