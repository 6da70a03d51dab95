package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.io.Closeable;
import java.io.IOException;

/** A cursor over a user's table. Columns are numbered as in {@link RequiredColumns}. */
interface Rows extends Closeable {
  /** Moves to the next row that is not blank, if there is one. */
  boolean next() throws IOException;

  /** The cell as a finite number. */
  double number(int column);

  /** The cell as text that is not empty. */
  String text(int column);

  /** The file and the row, as an editor or a spreadsheet numbers it. */
  String place();

  /** The column as the file names it. */
  String name(int column);

  /** How many rows the cursor has passed, blank ones and the header included. */
  long passed();

  default InputException fault(int column, String problem) {
    return new InputException(place() + ", column " + name(column) + ": " + problem);
  }
}
