package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;

/** A cell holds no number where one belongs. A user may have such rows left out. */
final class MissingNumber extends InputException {
  private static final long serialVersionUID = 1L;

  MissingNumber(String message) {
    super(message);
  }
}
