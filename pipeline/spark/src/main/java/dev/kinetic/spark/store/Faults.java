package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/**
 * Judges a failed file operation. What the user must mend becomes an {@link InputException}, and
 * all else a {@link StorageException}, since a needless retry costs less than a missing one.
 */
public final class Faults {
  /** Java gives these errors of a local disk no class of their own. */
  private static final Pattern WRONG_PATH =
      Pattern.compile(
          "(Permission denied|Operation not permitted|Read-only file system|(Not|Is) a directory"
              + "|File name too long|Too many levels of symbolic links[^)]*)\\)?$");

  /** A local file that does not open is "not found" to Java, with the true cause in brackets. */
  private static final Pattern OTHER_CAUSE = Pattern.compile(" \\((?!No such file)[A-Z][^()]+\\)$");

  private Faults() {}

  /** For what a file system threw on opening, listing or reading the path. */
  public static RuntimeException cannotRead(Path path, Throwable failure) {
    return cannotRead(Storage.show(path), failure);
  }

  /** The same, for a path as the user wrote it. */
  public static RuntimeException cannotRead(String path, Throwable failure) {
    Throwable cause = unwrap(failure);
    boolean damaged = cause instanceof ChecksumException || isShortFile(cause);
    String message = "cannot read " + path + ": " + reason(cause);
    return isMissing(cause) || damaged || isWrongPath(cause)
        ? new InputException(message, failure)
        : new StorageException(message, failure);
  }

  /** For what a file system threw on creating, writing, renaming or deleting the path. */
  public static RuntimeException cannotWrite(Path path, Throwable failure) {
    String message = "cannot write " + Storage.show(path) + ": " + reason(failure);
    return isWrongPath(unwrap(failure))
        ? new InputException(message, failure)
        : new StorageException(message, failure);
  }

  /**
   * For what a decoder threw on a file from {@link Storage#open}: damage, unless storage failed.
   */
  public static RuntimeException cannotDecode(Path path, Throwable failure) {
    return StorageException.behind(failure)
        .<RuntimeException>map(fault -> fault)
        .orElseGet(
            () ->
                failure instanceof InputException known
                    ? known
                    : new InputException(
                        "cannot read " + Storage.show(path) + ": " + reason(failure), failure));
  }

  /** One line: HDFS appends the server's stack trace to its messages. */
  static String reason(Throwable failure) {
    Throwable cause = unwrap(failure);
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (isMissingBucket(cause)) {
      return "no such bucket";
    }
    if (isMissing(cause)) {
      return "no such file";
    }
    if (cause instanceof FileAlreadyExistsException file) {
      return file.getFile() + " is not a folder";
    }
    if (cause instanceof FileSystemException local && local.getReason() != null) {
      return local.getReason();
    }
    String message = cause.getMessage();
    return message == null ? cause.toString() : message.lines().findFirst().orElse("");
  }

  private static Throwable unwrap(Throwable failure) {
    boolean wrapper = failure instanceof FSError || failure instanceof UncheckedIOException;
    return wrapper && failure.getCause() != null ? failure.getCause() : failure;
  }

  private static boolean isMissing(Throwable cause) {
    String message = String.valueOf(cause.getMessage());
    return cause instanceof NoSuchFileException
        || (cause instanceof FileNotFoundException && !OTHER_CAUSE.matcher(message).find());
  }

  /** The connector's classes are the user's to give, so only their names can be known. */
  private static boolean isMissingBucket(Throwable cause) {
    return cause.getClass().getSimpleName().equals("UnknownStoreException");
  }

  /** A connection that breaks also ends in an EOFException, but not with these words. */
  private static boolean isShortFile(Throwable cause) {
    return cause instanceof EOFException && String.valueOf(cause.getMessage()).contains(" seek ");
  }

  private static boolean isWrongPath(Throwable cause) {
    return cause instanceof AccessDeniedException
        || cause instanceof AccessControlException
        || cause instanceof FileAlreadyExistsException
        || cause instanceof ParentNotDirectoryException
        || cause instanceof UnsupportedFileSystemException
        || isMissingBucket(cause)
        || cause instanceof IllegalArgumentException
        || WRONG_PATH.matcher(String.valueOf(cause.getMessage())).find();
  }
}
