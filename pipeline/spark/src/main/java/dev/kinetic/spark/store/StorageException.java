package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * A fault of the storage, which may pass: a full disk, an outage, a broken connection. It says
 * nothing about a file's content, so it must never be taken for damage. Left to rise, it makes
 * Spark retry the task, and ends a command with exit code 1, which a scheduler retries.
 *
 * <p>What no retry mends is an {@link InputException}: a path that is missing or forbidden, or a
 * file whose content is damaged.
 */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message names the path or the disk. */
  public StorageException(String message) {
    super(message);
  }

  public StorageException(String message, Throwable cause) {
    super(message, cause);
  }

  /** The storage fault behind a failure that Spark, Parquet or a parser may have wrapped. */
  public static Optional<StorageException> behind(Throwable failure) {
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, StorageException.class));
  }
}
