package dev.kinetic.spark.store;

import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.Path;

/** A file's bytes. Faults are judged here, before a decoder can mix them up with its own. */
final class JudgedInput extends FSInputStream {
  private final Path file;
  private final FSDataInputStream in;

  JudgedInput(Path file, FSDataInputStream in) {
    this.file = file;
    this.in = in;
  }

  @Override
  public int read() {
    try {
      return in.read();
    } catch (IOException | FSError e) {
      throw Faults.cannotRead(file, e);
    }
  }

  @Override
  public int read(byte[] into, int from, int count) {
    try {
      return in.read(into, from, count);
    } catch (IOException | FSError e) {
      throw Faults.cannotRead(file, e);
    }
  }

  @Override
  public void seek(long position) {
    try {
      in.seek(position);
    } catch (IOException | FSError e) {
      throw Faults.cannotRead(file, e);
    }
  }

  @Override
  public long getPos() throws IOException {
    return in.getPos();
  }

  @Override
  public boolean seekToNewSource(long position) {
    return false;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException | FSError e) {
      // All that was wanted has been read.
    }
  }
}
