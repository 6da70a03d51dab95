package dev.kinetic.spark.input;

/**
 * One value of a user's table. A fault is an {@link dev.kinetic.core.InputException} that does not
 * yet name its place.
 */
interface Cell {
  /** The value as a finite number. */
  double number();

  /** The value as it was written, without padding. It is empty if there is none. */
  String text();

  /** The value in the one spelling that equal values share: 120 for 120.0 and 1.2e2. */
  String label();

  /** As {@link #number}, but true is 1 and false is 0. */
  double numberOrTruth();
}
