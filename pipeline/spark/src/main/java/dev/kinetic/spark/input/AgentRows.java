package dev.kinetic.spark.input;

import static dev.kinetic.spark.input.WantedColumns.ABSENT;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A cursor over the rows of a {@link Piece}, as agents. Every fault names its row and column. */
final class AgentRows implements AutoCloseable {
  /** What trackers write for a detection that belongs to no track. */
  private static final Pattern NO_ID = Pattern.compile("(?i)|nan|n/?a|null|none|<na>");

  private final Rows rows;
  private final AgentColumns columns;
  private final WantedAgents wanted;
  private final int[] columnOfNumber;
  private final double[] scratch;

  AgentRows(Rows rows, AgentColumns columns) {
    this.rows = rows;
    this.columns = columns;
    wanted = columns.wanted();
    columnOfNumber = columns.row().stream().mapToInt(Integer::intValue).toArray();
    scratch = new double[columnOfNumber.length];
  }

  /** Moves to the next row, whether or not it {@link #isKept}. */
  boolean nextRow() {
    return rows.next();
  }

  /** Moves to the next row that is kept, and not skipped. */
  boolean next() {
    while (rows.next()) {
      if (isKept() && !isSkipped()) {
        return true;
      }
    }
    return false;
  }

  boolean isKept() {
    for (Map.Entry<Integer, Set<String>> filter : columns.where().entrySet()) {
      if (!filter.getValue().contains(label(filter.getKey()))) {
        return false;
      }
    }
    return true;
  }

  /** Whether the row lacks a number, and the user wants such rows left out. */
  boolean isSkipped() {
    if (!wanted.reading().skipsIncomplete()) {
      return false;
    }
    try {
      readNumbers(scratch);
      if (columns.frame() != ABSENT) {
        frame();
      }
      return columns.hasIds() && NO_ID.matcher(read(columns.id(), Cell::text)).matches();
    } catch (MissingNumber e) {
      return true;
    }
  }

  /** The number in the frame column. A timestamp counts in seconds. */
  double frame() {
    return read(
        columns.frame(),
        cell ->
            Timestamps.isMeant(cell.text())
                ? Timestamps.seconds(cell.label())
                : cell.number() + 0.0);
  }

  String label(int column) {
    return read(column, Cell::label);
  }

  boolean hasIds() {
    return columns.hasIds();
  }

  boolean hasWholeId() {
    return read(columns.id(), Ids::isWhole);
  }

  /** The id as it was written, or else as a whole number in its usual spelling. */
  String id(boolean asWritten) {
    return read(columns.id(), asWritten ? Ids::text : Cell::label);
  }

  /** Copies the agent's state and traits. Velocities that the file lacks are 0. */
  void readRow(double[] into) {
    readNumbers(into);
    wanted.walls().forEach((axis, walls) -> requireWithin(walls, axis, into[axis]));
  }

  private void readNumbers(double[] into) {
    int width = wanted.shape().width();
    for (int number = 0; number < into.length; number++) {
      int column = columnOfNumber[number];
      try {
        if (column == ABSENT) {
          into[number] = number < width ? 0 : wanted.traitDefaults().get(number - width);
        } else {
          into[number] =
              number < width
                  ? cell(column).number() * wanted.reading().scale()
                  : cell(column).numberOrTruth();
        }
      } catch (InputException e) {
        throw placed(column, e);
      }
    }
  }

  String place() {
    return rows.place();
  }

  long passed() {
    return rows.passed();
  }

  @Override
  public void close() {
    rows.close();
  }

  private void requireWithin(Interval walls, int axis, double position) {
    if (position < walls.lower() || position > walls.upper()) {
      String agent = columns.hasIds() ? "the agent " + Cells.quote(id(true)) : "this agent";
      throw fault(
          columnOfNumber[axis],
          (agent
                  + (wanted.isRecording() ? " is at " : " starts at ")
                  + position
                  + ", outside the reflecting walls of model.domain, ")
              + ("[" + walls.lower() + ", " + walls.upper() + "]"));
    }
  }

  private Cell cell(int column) {
    return column < columns.inFile() ? rows.cell(column) : columns.pathCell(column);
  }

  private <T> T read(int column, Function<Cell, T> as) {
    try {
      return as.apply(cell(column));
    } catch (InputException e) {
      throw placed(column, e);
    }
  }

  private InputException placed(int column, InputException cause) {
    InputException fault = fault(column, String.valueOf(cause.getMessage()));
    return cause instanceof MissingNumber
        ? new MissingNumber(
            fault.getMessage() + "; " + wanted.key("incomplete") + " = skip leaves such rows out")
        : fault;
  }

  private InputException fault(int column, String problem) {
    return new InputException(
        place() + ", column " + columns.header().get(column) + ": " + problem);
  }
}
