package dev.kinetic.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk as {@code flaky:}, which fails when a test says so and works again afterwards. */
public final class FlakyFileSystem extends RawLocalFileSystem {
  public static final String FAULT = "Connection reset by peer";

  /** What can fail. A file that is being created still has a hidden name, in its final folder. */
  public enum Operation {
    OPEN,
    READ,
    CREATE,
    RENAME,
    LIST
  }

  private static final AtomicInteger faults = new AtomicInteger();
  private static volatile BiPredicate<Operation, Path> failing = (operation, path) -> false;

  /** A configuration in which {@code flaky:/some/folder} is that folder of the local disk. */
  public static Configuration configuration() {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.flaky.impl", FlakyFileSystem.class.getName());
    return hadoop;
  }

  public static void failWhen(BiPredicate<Operation, Path> condition) {
    faults.set(0);
    failing = condition;
  }

  /** Ends the failures, and tells how many there were. */
  public static int mend() {
    failing = (operation, path) -> false;
    return faults.get();
  }

  private static void attempt(Operation operation, Path path) throws IOException {
    if (failing.test(operation, path)) {
      faults.incrementAndGet();
      throw new IOException(FAULT);
    }
  }

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public FSDataInputStream open(Path file, int buffer) throws IOException {
    attempt(Operation.OPEN, file);
    return new FSDataInputStream(new Input(file, super.open(file, buffer)));
  }

  @Override
  public FSDataOutputStream create(
      Path file, boolean replace, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    attempt(Operation.CREATE, file);
    return super.create(file, replace, buffer, copies, block, progress);
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission mode,
      boolean replace,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    return create(file, replace, buffer, copies, block, progress);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    attempt(Operation.RENAME, to);
    return super.rename(from, to);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    attempt(Operation.LIST, path);
    return super.listStatus(path);
  }

  /** Hadoop's own status finds its permissions lazily, and only for the scheme "file". */
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    var file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path + " does not exist");
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  private static final class Input extends FSInputStream {
    private final Path file;
    private final FSDataInputStream in;

    Input(Path file, FSDataInputStream in) {
      this.file = file;
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      return in.read();
    }

    @Override
    public int read(byte[] into, int from, int count) throws IOException {
      attempt(Operation.READ, file);
      return in.read(into, from, count);
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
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
    public void close() throws IOException {
      in.close();
    }
  }
}
