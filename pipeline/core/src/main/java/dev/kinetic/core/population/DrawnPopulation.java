package dev.kinetic.core.population;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;

/**
 * Agents drawn independently. An agent's state depends on the seed and on its own index alone, so
 * any range can be drawn anywhere, and a larger population starts with the smaller one.
 *
 * @param law the law of a whole row: the position, the velocity in second order, and then the
 *     traits
 */
@Stable
public record DrawnPopulation(Shape shape, int size, long seed, Distribution law)
    implements Population {
  /** Throws {@link InputException} unless the law has a coordinate for each column of a row. */
  public DrawnPopulation {
    if (law.dimension() != shape.rowWidth()) {
      throw new InputException(
          "the law has " + law.dimension() + " coordinates, but a row has " + shape.rowWidth());
    }
  }

  @Override
  public void read(int first, int count, double[] rows) {
    long stream = Keys.stream(seed, "population");
    int width = shape.rowWidth();
    for (int row = 0; row < count; row++) {
      law.draw(Keys.child(stream, (long) first + row), rows, row * width);
    }
  }
}
