package dev.kinetic.spark.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * The lines of a file that start at or after byte {@code start} and before {@code end}. It reads
 * beyond the end only to finish such a line, so a file of one huge line is not read by every task.
 */
final class WholeLines extends InputStream {
  private final FSDataInputStream in;
  private final long end;
  private long position;
  private boolean finished;

  WholeLines(FSDataInputStream in, long start, long end) throws IOException {
    this.in = in;
    this.end = end;
    if (start > 0) {
      position = start - 1;
      in.seek(position);
      InputStream bytes = new BufferedInputStream(in);
      for (int next = 0; next >= 0 && next != '\n' && position < end; ) {
        next = bytes.read();
        position += next < 0 ? 0 : 1;
      }
      finished = position >= end;
      in.seek(position);
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 1 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = finished ? -1 : in.read(into, offset, length);
    for (long at = Math.max(0, end - 1 - position); at < count; at++) {
      if (into[offset + (int) at] == '\n') {
        finished = true;
        return (int) at + 1;
      }
    }
    position += Math.max(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
