package dev.kinetic.spark.input;

import static dev.kinetic.spark.input.WantedColumns.ABSENT;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** A cursor over the rows of a {@link Piece}, as agents. Every fault names its row and column. */
final class AgentRows implements AutoCloseable {
  private final Rows rows;
  private final AgentColumns columns;
  private final WantedAgents wanted;
  private final int[] columnOfNumber;

  AgentRows(Rows rows, AgentColumns columns) {
    this.rows = rows;
    this.columns = columns;
    wanted = columns.wanted();
    columnOfNumber = columns.row().stream().mapToInt(Integer::intValue).toArray();
  }

  /** Moves to the next row, whether or not it {@link #isKept}. */
  boolean nextRow() {
    return rows.next();
  }

  /** Moves to the next row that is kept. */
  boolean next() {
    while (rows.next()) {
      if (isKept()) {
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

  String label(int column) {
    return read(column, Cell::label);
  }

  boolean hasWholeId() {
    return read(columns.id(), Ids::isWhole);
  }

  /** The id as it was written, or else as a whole number in its usual spelling. */
  String id(boolean asWritten) {
    return read(columns.id(), asWritten ? Ids::text : Cell::label);
  }

  /** Copies the agent's state and traits. */
  void readRow(double[] into) {
    int width = wanted.shape().width();
    for (int number = 0; number < into.length; number++) {
      int column = columnOfNumber[number];
      try {
        if (column == ABSENT) {
          into[number] = wanted.traitDefaults().get(number - width);
        } else {
          into[number] = number < width ? cell(column).number() : cell(column).numberOrTruth();
        }
      } catch (InputException e) {
        throw fault(column, String.valueOf(e.getMessage()));
      }
    }
    wanted.walls().forEach((axis, walls) -> requireWithin(walls, axis, into[axis]));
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
          (agent + " starts at " + position + ", outside the reflecting walls of model.domain, ")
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
      throw fault(column, String.valueOf(e.getMessage()));
    }
  }

  private InputException fault(int column, String problem) {
    return new InputException(
        place() + ", column " + columns.header().get(column) + ": " + problem);
  }
}
