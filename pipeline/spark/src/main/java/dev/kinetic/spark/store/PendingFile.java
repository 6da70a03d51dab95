package dev.kinetic.spark.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.UUID;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file being written, which appears whole at {@link #finish} or not at all. An upload to S3 does
 * that by itself. Elsewhere it has a hidden name until then, which no other attempt shares.
 */
final class PendingFile implements AutoCloseable {
  private static final String UNFINISHED = ".unfinished";

  private final Storage storage;
  private final FileSystem files;
  private final Path file;
  private final boolean isUpload;
  private final Path written;
  private final FSDataOutputStream stream;
  private boolean finished;

  PendingFile(Storage storage, Path file) throws IOException {
    this.storage = storage;
    this.file = file;
    files = storage.fileSystem(file);
    isUpload = files.hasPathCapability(file, CommonPathCapabilities.ABORTABLE_STREAM);
    written =
        isUpload ? file : Storage.child(file.getParent(), "." + UUID.randomUUID() + UNFINISHED);
    stream = files.create(written, true, 1 << 16);
  }

  static boolean isUnfinished(Path file) {
    return file.getName().startsWith(".") && file.getName().endsWith(UNFINISHED);
  }

  /** Closing it does nothing, lest a writer that fails complete half an upload. */
  OutputStream stream() {
    return CloseShieldOutputStream.wrap(stream);
  }

  void finish() throws IOException {
    stream.close();
    if (!isUpload) {
      Renames.replace(files, written, file);
    }
    finished = true;
    storage.report(file);
  }

  @Override
  public void close() {
    if (finished) {
      return;
    }
    if (isUpload) {
      stream.abort();
      return;
    }
    try {
      stream.close();
    } catch (IOException | FSError e) {
      // The file is being thrown away, for a reason that the caller is reporting.
    }
    storage.discard(written);
  }
}
