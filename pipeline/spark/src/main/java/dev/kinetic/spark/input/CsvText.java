package dev.kinetic.spark.input;

import java.io.IOException;
import java.io.Reader;

/**
 * The text that the CSV parser gets: \n after every line however it ended, single spaces where
 * spaces part the cells, and a last line {@link #END}. It holds no line whole, so none is too long.
 */
final class CsvText extends Reader {
  /** If this does not come back as a record, an open quote swallowed it. */
  static final String END = "\uFFFF";

  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private final Reader source;
  private final boolean squeezes;
  private final char[] raw = new char[1 << 13];
  private final char[] ready = new char[raw.length + 3];
  private int readyCount;
  private int taken;
  private int linesToSkip;
  private long delivered;
  private boolean afterReturn;
  private boolean atLineStart = true;
  private boolean spaceWaits;
  private boolean ended;

  CsvText(Reader source, int linesToSkip, boolean squeezes) {
    this.source = source;
    this.linesToSkip = linesToSkip;
    this.squeezes = squeezes;
  }

  /** The characters read so far. */
  long delivered() {
    return delivered;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (taken == readyCount) {
      if (ended) {
        return -1;
      }
      refill();
    }
    int count = Math.min(length, readyCount - taken);
    System.arraycopy(ready, taken, buffer, offset, count);
    taken += count;
    delivered += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }

  private void refill() throws IOException {
    taken = 0;
    readyCount = 0;
    int count = source.read(raw);
    for (int i = 0; i < count; i++) {
      char next = raw[i];
      if ((next != '\n' || !afterReturn) && next != BYTE_ORDER_MARK) {
        accept(next == '\r' ? '\n' : next);
      }
      afterReturn = next == '\r';
    }
    if (count < 0) {
      ended = true;
      linesToSkip = 0;
      ((atLineStart ? "" : "\n") + END + "\n").chars().forEach(next -> accept((char) next));
    }
  }

  private void accept(char next) {
    if (linesToSkip > 0) {
      linesToSkip -= next == '\n' ? 1 : 0;
    } else if (squeezes && next != '\n' && Character.isWhitespace(next)) {
      spaceWaits = !atLineStart;
    } else {
      if (spaceWaits && next != '\n') {
        ready[readyCount++] = ' ';
      }
      ready[readyCount++] = next;
      spaceWaits = false;
      atLineStart = next == '\n';
    }
  }
}
