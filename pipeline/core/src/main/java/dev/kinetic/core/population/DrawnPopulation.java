package dev.kinetic.core.population;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;

/**
 * Agents drawn independently. An agent's state depends on the seed and on its own index alone, so
 * any range can be drawn anywhere, and a larger population starts with the smaller one.
 *
 * @param law the law of a whole state: the position, followed by the velocity in second order
 */
public record DrawnPopulation(Shape shape, int size, long seed, Distribution law)
    implements Population {
  public DrawnPopulation {
    if (law.dimension() != shape.width()) {
      throw new InputException(
          "the law has " + law.dimension() + " coordinates, but a state has " + shape.width());
    }
  }

  @Override
  public void read(int first, int count, double[] rows) {
    long stream = Keys.stream(seed, "population");
    int width = shape.width();
    for (int row = 0; row < count; row++) {
      law.draw(Keys.child(stream, (long) first + row), rows, row * width);
    }
  }
}
