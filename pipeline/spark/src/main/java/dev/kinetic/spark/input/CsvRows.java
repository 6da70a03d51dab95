package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** The rows of a CSV file, or of a stretch of one that starts on a line. */
final class CsvRows implements Rows {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?totals?:?|sum:?");

  private final CsvLayout layout;
  private final Reader text;
  private final CsvRecords records;
  private final long linesBefore;
  private final int skipped;
  private String[] cells = {};

  private CsvRows(CsvLayout layout, InputStream in, long linesBefore, int skipped) {
    this.layout = layout;
    this.linesBefore = linesBefore;
    this.skipped = skipped;
    text = new InputStreamReader(in, Charset.forName(layout.charset()));
    records = new CsvRecords(text, skipped, layout.delimiter());
  }

  static CsvRows fromStart(CsvLayout layout, InputStream in) {
    return new CsvRows(layout, in, 0, layout.linesAbove());
  }

  static CsvRows fromLine(CsvLayout layout, InputStream in, long linesBefore) {
    return new CsvRows(layout, in, linesBefore, 0);
  }

  @Override
  public boolean next() {
    try {
      for (String[] record = records.next(); record != null; record = records.next()) {
        if (!isBlank(record, 0)
            && !Comments.fill(record, layout.delimiter(), layout.header().size())) {
          cells = CsvRecords.withoutCommentSigns(record, layout.delimiter());
          refuseSurplusCells();
          refuseTotals();
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw CsvRecords.fault(place(), e);
    }
  }

  @Override
  public Cell cell(int column) {
    return new TextCell(column < cells.length ? cells[column] : "", layout.numbers());
  }

  @Override
  public String place() {
    return layout.file() + ", row " + (linesBefore + skipped + records.firstLine());
  }

  @Override
  public long passed() {
    return skipped + records.lines();
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(text);
  }

  /** Such a row has shifted, so that its numbers would land in the wrong columns. */
  private void refuseSurplusCells() {
    int named = layout.header().size();
    boolean hasGap = layout.delimiter() == CsvRecords.SPACES && cells.length < named;
    if (hasGap || (cells.length > named && !isBlank(cells, named))) {
      boolean mayBeDecimals = layout.delimiter() == ',' && cells.length <= 2 * named;
      throw new InputException(
          (place() + ": the row has " + cells.length + " cells, but " + layout.headerSize())
              + (mayBeDecimals ? "; decimal commas need semicolons between cells" : ""));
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
    for (int i = from; i < record.length; i++) {
      if (!Cells.trim(record[i]).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
