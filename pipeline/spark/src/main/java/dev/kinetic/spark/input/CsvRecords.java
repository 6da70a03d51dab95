package dev.kinetic.spark.input;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts text into records and cells, and counts its lines. */
final class CsvRecords {
  /** As a delimiter, any run of spaces. */
  static final char SPACES = ' ';

  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_CELL = 1 << 17;

  /** A last line that we add. If it does not come back as a record, an open quote swallowed it. */
  private static final String END = "\uFFFF";

  private final CsvParser parser;
  private final char delimiter;
  private long firstLine;
  private long lines;

  CsvRecords(BufferedReader text, char delimiter) {
    this.delimiter = delimiter;
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(MAX_CELL);
    settings.setInputBufferSize(1 << 14);
    settings.setReadInputOnSeparateThread(false);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
    parser = new CsvParser(settings);
    parser.beginParsing(new Lines(text, delimiter));
  }

  /** The next record's cells, or null at the end. */
  String @Nullable [] next() throws IOException {
    firstLine = lines + 1;
    String[] cells;
    try {
      cells = parser.parseNext();
    } catch (TextParsingException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw failure;
        }
      }
      throw new BrokenQuote();
    }
    if (cells == null || (cells.length == 1 && cells[0].equals(END))) {
      return null;
    }
    lines++;
    for (String cell : cells) {
      if (cell.contains(END)) {
        throw new BrokenQuote();
      }
      for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
        lines++;
      }
    }
    return delimiter == SPACES
        ? Arrays.stream(cells).filter(cell -> !cell.equals("#")).toArray(String[]::new)
        : cells;
  }

  /** The line, from 1, on which the last record started. */
  long firstLine() {
    return firstLine;
  }

  long lines() {
    return lines;
  }

  /** A quoted cell that does not end as it should. */
  static final class BrokenQuote extends IOException {
    private static final long serialVersionUID = 1L;
  }

  /** The text with \n after every line, however its lines ended, and then the END line. */
  private static final class Lines extends Reader {
    private final BufferedReader text;
    private final char delimiter;
    private String line = "";
    private int taken;
    private boolean ended;

    Lines(BufferedReader text, char delimiter) {
      this.text = text;
      this.delimiter = delimiter;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (taken == line.length()) {
        if (ended) {
          return -1;
        }
        String next = text.readLine();
        ended = next == null;
        line = (next == null ? END : squeeze(next)) + "\n";
        taken = 0;
      }
      int count = Math.min(length, line.length() - taken);
      line.getChars(taken, taken + count, buffer, offset);
      taken += count;
      return count;
    }

    private String squeeze(String next) {
      return delimiter == SPACES ? next.strip().replaceAll("\\s+", " ") : next;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
