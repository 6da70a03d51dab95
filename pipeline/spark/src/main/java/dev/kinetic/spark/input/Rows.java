package dev.kinetic.spark.input;

/**
 * A cursor over a user's table. A fault of its content is an {@link
 * dev.kinetic.core.InputException}, and one of the storage is not.
 */
interface Rows extends AutoCloseable {
  /** Moves to the next row that is not blank, if there is one. */
  boolean next();

  /** The present row's cell under a name of the header. */
  Cell cell(int column);

  /** The file and the row, as an editor or a spreadsheet numbers it. */
  String place();

  /** How many rows the cursor has passed, blank ones and the header included. */
  long passed();

  @Override
  void close();
}
