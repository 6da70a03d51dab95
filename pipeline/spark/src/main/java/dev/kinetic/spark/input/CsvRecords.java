package dev.kinetic.spark.input;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.StorageException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Cuts text into records and cells, and counts its lines. */
final class CsvRecords {
  /** As a delimiter, any run of spaces. */
  static final char SPACES = ' ';

  static final int MAX_CELLS = 16_384;
  static final int MAX_CELL_LENGTH = 1 << 17;
  static final int MAX_ROW_LENGTH = 1 << 24;

  static final String TOO_MANY_CELLS = "the row has more than the limit of " + MAX_CELLS + " cells";

  private static final String OPEN_QUOTE =
      "a cell opens a quote (\") that is not closed at the cell's end";

  private final CsvParser parser;
  private final CsvText text;
  private long rowStart;
  private long firstLine;
  private long lines;

  CsvRecords(Reader source, int linesToSkip, char delimiter) {
    text = new CsvText(source, linesToSkip, delimiter == SPACES);
    parser = parser(delimiter);
    parser.beginParsing(new RowLimit());
  }

  static CsvParser parser(char delimiter) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setMaxColumns(MAX_CELLS);
    settings.setMaxCharsPerColumn(MAX_CELL_LENGTH);
    settings.setInputBufferSize(1 << 14);
    settings.setReadInputOnSeparateThread(false);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
    return new CsvParser(settings);
  }

  /** The trimmed cells of one line, or none if its quotes are broken. */
  static List<String> split(String line, char delimiter) {
    String[] cells;
    if (line.indexOf('"') >= 0) {
      try {
        cells = new CsvRecords(new StringReader(line), 0, delimiter).next();
      } catch (IOException brokenQuote) {
        return List.of();
      }
    } else if (delimiter == SPACES) {
      // A parser costs more to set up than a line costs to cut.
      cells = line.strip().split("\\s+");
    } else {
      cells = line.split(Pattern.quote(String.valueOf(delimiter)), -1);
    }
    return cells == null
        ? List.of()
        : Arrays.stream(withoutCommentSigns(cells, delimiter)).map(Cells::trim).toList();
  }

  /** The next record's cells, or null at the end. */
  String @Nullable [] next() throws IOException {
    firstLine = lines + 1;
    rowStart = text.delivered();
    String[] cells;
    try {
      cells = parser.parseNext();
    } catch (TextParsingException e) {
      throw explain(e);
    }
    if (cells == null || (cells.length == 1 && cells[0].equals(CsvText.END))) {
      return null;
    }
    lines++;
    for (String cell : cells) {
      if (cell.contains(CsvText.END)) {
        throw new BadRow(OPEN_QUOTE);
      }
      for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
        lines++;
      }
    }
    return cells;
  }

  /** The line, from 1, on which the last record started. */
  long firstLine() {
    return firstLine;
  }

  long lines() {
    return lines;
  }

  /** Between spaces, a lone # is no cell. */
  static String[] withoutCommentSigns(String[] cells, char delimiter) {
    return delimiter == SPACES
        ? Arrays.stream(cells).filter(cell -> !cell.equals("#")).toArray(String[]::new)
        : cells;
  }

  static void requireShortRow(long characters) throws BadRow {
    if (characters > MAX_ROW_LENGTH) {
      throw new BadRow("the row is longer than the limit of " + MAX_ROW_LENGTH + " characters");
    }
  }

  /** Faults of the storage are unchecked, so any but a bad row is the decompressor's. */
  static InputException fault(String place, IOException failure) {
    String kind = failure instanceof BadRow ? ": " : ": the file is damaged: ";
    return new InputException(place + kind + failure.getMessage(), failure);
  }

  /** The parser wraps the faults of its reader too, and meets its limits by overrunning arrays. */
  static IOException explain(TextParsingException failure) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      if (cause instanceof StorageException || cause instanceof InputException) {
        throw (RuntimeException) cause;
      }
      if (cause instanceof IOException ofReader) {
        return ofReader;
      }
    }
    if (!(failure.getCause() instanceof IndexOutOfBoundsException)) {
      return new BadRow(OPEN_QUOTE);
    }
    return new BadRow(
        failure.getColumnIndex() >= MAX_CELLS
            ? TOO_MANY_CELLS
            : ("cell " + (failure.getColumnIndex() + 1) + " is longer than the limit of ")
                + (MAX_CELL_LENGTH + " characters, or opens a quote (\") that is never closed"));
  }

  /** A row that breaks a rule or a limit. The message says which, and does not name the place. */
  static final class BadRow extends IOException {
    private static final long serialVersionUID = 1L;

    BadRow(String problem) {
      super(problem);
    }
  }

  /** The limits on cells alone would let one row fill 4 GB. */
  private final class RowLimit extends FilterReader {
    RowLimit() {
      super(text);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      requireShortRow(text.delivered() - rowStart);
      return super.read(buffer, offset, length);
    }
  }
}
