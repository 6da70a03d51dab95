package dev.kinetic.core.population;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;

/** Two independent laws side by side, such as those of the position and of the velocity. */
record Joint(Distribution first, Distribution second) implements Distribution {
  @Override
  public int dimension() {
    return first.dimension() + second.dimension();
  }

  @Override
  public void draw(long key, double[] out, int offset) {
    first.draw(Keys.child(key, 0), out, offset);
    second.draw(Keys.child(key, 1), out, offset + first.dimension());
  }

  @Override
  public double cumulative(double x) {
    return first.cumulative(x);
  }

  @Override
  public Interval support() {
    return first.support();
  }
}
