package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What one agent's state holds: x1..xd in first order, and x1..xd, v1..vd in second order. The
 * <em>driven state</em>, on which the control acts, is the last d of these.
 *
 * @param order 1 or 2
 * @param dimension from 1 to {@link #MAX_DIMENSION}
 * @param traits the names of the numbers that an agent keeps for life. Its <em>row</em> holds them
 *     after its state.
 */
@Stable
public record Shape(int order, int dimension, List<String> traits) implements Serializable {
  /** The most axes. */
  public static final int MAX_DIMENSION = 256;

  /** Throws {@link InputException} for an order or a dimension out of range. */
  public Shape {
    traits = List.copyOf(traits);
    if (order != 1 && order != 2) {
      throw new InputException("the order must be 1 or 2, not " + order);
    }
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new InputException(
          "the dimension must be from 1 to " + MAX_DIMENSION + ", not " + dimension);
    }
  }

  /** The shape of agents without traits. */
  public Shape(int order, int dimension) {
    this(order, dimension, List.of());
  }

  /** The count of numbers in one agent's row: its state, and then its traits. */
  public int rowWidth() {
    return width() + traits.size();
  }

  /** The names of a row's columns, in order. */
  public List<String> rowNames() {
    return Stream.concat(columnNames().stream(), traits.stream()).toList();
  }

  /** The count of numbers in one agent's state. */
  public int width() {
    return order * dimension;
  }

  /** The column at which the driven state starts. */
  public int drivenOffset() {
    return width() - dimension;
  }

  /** Each prefix with the number of each axis: ua1, ua2, ub1, ub2. */
  @Internal
  public List<String> numbered(String... prefixes) {
    return Stream.of(prefixes)
        .flatMap(prefix -> IntStream.rangeClosed(1, dimension).mapToObj(axis -> prefix + axis))
        .toList();
  }

  /** The names of a pair's state (x, x*, v, v*), after a prefix. */
  @Internal
  public List<String> pairNames(String prefix) {
    return numbered(prefix + "xa", prefix + "xb", prefix + "va", prefix + "vb")
        .subList(0, 2 * width());
  }

  /** The names of the state's columns, in order. */
  public List<String> columnNames() {
    return order == 1 ? numbered("x") : numbered("x", "v");
  }
}
