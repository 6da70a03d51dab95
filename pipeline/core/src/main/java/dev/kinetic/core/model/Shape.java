package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one agent's state holds: x1..xd in first order, and x1..xd, v1..vd in second order. The
 * <em>driven state</em>, on which the control acts, is the last d of these.
 */
public record Shape(int order, int dimension) implements Serializable {
  public static final int MAX_DIMENSION = 256;

  public Shape {
    if (order != 1 && order != 2) {
      throw new InputException("the order must be 1 or 2, not " + order);
    }
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new InputException(
          "the dimension must be from 1 to " + MAX_DIMENSION + ", not " + dimension);
    }
  }

  /** The count of numbers in one agent's state. */
  public int width() {
    return order * dimension;
  }

  /** The column at which the driven state starts. */
  public int drivenOffset() {
    return width() - dimension;
  }

  /** The names of the state's columns, in order. */
  public List<String> columnNames() {
    return IntStream.range(0, width())
        .mapToObj(column -> (column < dimension ? "x" : "v") + (column % dimension + 1))
        .toList();
  }
}
