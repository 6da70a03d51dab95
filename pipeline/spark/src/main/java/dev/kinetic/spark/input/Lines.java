package dev.kinetic.spark.input;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import dev.kinetic.core.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ProxyReader;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A cursor over the trimmed lines of a text, which can look one line ahead. */
final class Lines implements AutoCloseable {
  private final String file;
  private final BufferedReader text;
  private @Nullable CsvParser parser;
  private @Nullable String ahead;
  private long number;
  private long charactersInLine;

  Lines(String file, Reader source) {
    this.file = file;
    text = new BufferedReader(new LineLimit(source));
  }

  String file() {
    return file;
  }

  /** That of the last line taken, from 1. */
  long number() {
    return number;
  }

  /** The next line without taking it, or null at the end. */
  @Nullable String peek() {
    if (ahead == null) {
      charactersInLine = 0;
      try {
        String line = text.readLine();
        ahead = line == null ? null : Cells.trim(line).replace('\u00A0', ' ');
      } catch (IOException e) {
        throw CsvRecords.fault(file + ", row " + (number + 1), e);
      }
    }
    return ahead;
  }

  /** Passes over blank lines, and tells whether another follows. */
  boolean skipBlank() {
    while ("".equals(peek())) {
      take();
    }
    return peek() != null;
  }

  /** The next line, which a banner must have. */
  String take() {
    String line = peek();
    if (line == null) {
      throw fault("the file ends in the middle of a frame's banner");
    }
    ahead = null;
    number++;
    return line;
  }

  /** The next line that is not blank. */
  String takeFilled() {
    skipBlank();
    return take();
  }

  /** The next line that is not blank, as the count of a frame's rows. */
  long takeCount() {
    String line = takeFilled();
    if (!isCount(line)) {
      throw fault("a frame's count of rows belongs here, and not " + Cells.quote(line));
    }
    return Long.parseLong(line);
  }

  static boolean isCount(String line) {
    return line.matches("\\d{1,15}");
  }

  /** The cells of the last line taken. All lines that are not cut at spaces share a delimiter. */
  List<String> cells(String line, char delimiter) {
    if (delimiter == CsvRecords.SPACES) {
      return words(line);
    }
    parser = parser == null ? CsvRecords.parser(delimiter) : parser;
    try {
      return Arrays.asList(parser.parseLine(line));
    } catch (TextParsingException e) {
      throw CsvRecords.fault(place(), CsvRecords.explain(e));
    }
  }

  static List<String> words(String line) {
    return line.indexOf('"') < 0
        ? Arrays.asList(StringUtils.split(line))
        : CsvRecords.split(line, CsvRecords.SPACES);
  }

  String place() {
    return file + ", row " + number;
  }

  InputException fault(String problem) {
    return new InputException(place() + ": " + problem);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(text);
  }

  private final class LineLimit extends ProxyReader {
    LineLimit(Reader source) {
      super(source);
    }

    @Override
    protected void afterRead(int count) throws IOException {
      charactersInLine += count;
      CsvRecords.requireShortRow(charactersInLine);
    }
  }
}
