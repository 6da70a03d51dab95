package dev.kinetic.core.population;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import java.util.function.DoubleUnaryOperator;

/** A density in one dimension, held as the masses of equal cells and drawn by inversion. */
final class TabulatedDensity implements Distribution {
  private static final long serialVersionUID = 1L;
  private static final int CELLS = 1 << 14;

  /** Gauss's two nodes avoid a cell's ends, where a density like 1/sqrt(x) is infinite. */
  private static final double NODE = 0.5 / Math.sqrt(3);

  private final Interval range;
  private final double[] massBelow = new double[CELLS + 1];

  TabulatedDensity(DoubleUnaryOperator density, Interval range) {
    if (range.length() == 0) {
      throw new InputException("the range of a density must be longer than one point");
    }
    this.range = range;
    for (int cell = 0; cell < CELLS; cell++) {
      double mass = value(density, cell + 0.5 - NODE) + value(density, cell + 0.5 + NODE);
      massBelow[cell + 1] = massBelow[cell] + mass;
    }
    double total = massBelow[CELLS];
    if (!(total > 0 && Double.isFinite(total))) {
      throw new InputException(
          "the density is "
              + (total == 0 ? "zero everywhere" : "too large to sum")
              + (" from " + range.lower() + " to " + range.upper()));
    }
    for (int cell = 1; cell <= CELLS; cell++) {
      massBelow[cell] /= total;
    }
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public void draw(long key, double[] out, int offset) {
    double mass = Keys.uniform(Keys.child(key, 0));
    int cell = 0;
    for (int stride = CELLS / 2; stride > 0; stride /= 2) {
      cell += massBelow[cell + stride] <= mass ? stride : 0;
    }
    double within = (mass - massBelow[cell]) / (massBelow[cell + 1] - massBelow[cell]);
    out[offset] = position(cell + within);
  }

  @Override
  public double cumulative(double x) {
    double cells = (x - range.lower()) / range.length() * CELLS;
    if (cells <= 0 || cells >= CELLS) {
      return cells <= 0 ? 0 : 1;
    }
    int cell = (int) cells;
    return massBelow[cell] + (cells - cell) * (massBelow[cell + 1] - massBelow[cell]);
  }

  @Override
  public Interval support() {
    return range;
  }

  private double position(double cells) {
    return range.lower() + range.length() * (cells / CELLS);
  }

  private double value(DoubleUnaryOperator density, double cells) {
    double x = position(cells);
    double value = density.applyAsDouble(x);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InputException(
          "the density is " + value + " at x = " + x + ", but must be finite and not negative");
    }
    return value;
  }
}
