package dev.kinetic.core;

/**
 * A fault in what the user gave. The message names the cause and the place, and is shown as it is,
 * with exit code 2 and no stack trace.
 */
@Stable
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A fault with the message that the user is shown. */
  public InputException(String message) {
    super(message);
  }

  /** The same, with what was caught. Its message is not shown. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
