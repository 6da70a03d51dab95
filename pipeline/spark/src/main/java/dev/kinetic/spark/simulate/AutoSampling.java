package dev.kinetic.spark.simulate;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.Sampling.Histogram;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.SimulationSettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Chooses the histograms from the initial population and the target. No controller enters, so all
 * simulations of a scenario share their bins.
 */
final class AutoSampling {
  private static final int FRAMES = 50;

  /** The sample is spread over the population, since a user's file may be sorted. */
  private static final int STRETCHES = 8;

  private static final int STRETCH = 1024;

  private final Shape shape;
  private final List<DoubleSummaryStatistics> columns;
  private double topSpeed;

  private AutoSampling(Model model, Population initial) {
    shape = model.shape();
    columns = Stream.generate(DoubleSummaryStatistics::new).limit(shape.width()).toList();
    int count = Math.min(STRETCH, initial.size());
    double[] rows = new double[count * shape.width()];
    for (long stretch = 0; stretch < STRETCHES; stretch++) {
      initial.read((int) ((initial.size() - count) * stretch / (STRETCHES - 1)), count, rows);
      for (int at = 0; at < rows.length; at += shape.width()) {
        include(rows, at);
      }
    }
    List<Double> target = model.cost().target();
    for (int axis = 0; axis < target.size(); axis++) {
      rows[shape.drivenOffset() + axis] = target.get(axis);
    }
    include(rows, 0);
  }

  static Sampling choose(Model model, Population initial, SimulationSettings settings) {
    AutoSampling sample = new AutoSampling(model, initial);
    SimulationSettings.Density density = settings.density();
    Shape shape = model.shape();
    int steps = settings.time().steps();
    double horizon = settings.time().times()[steps];
    List<Histogram> histograms = new ArrayList<>();
    for (int column = 0; column < shape.width(); column++) {
      if (column % shape.dimension() < Sampling.MAX_AXES) {
        Interval range = density.range().orElse(sample.range(column, horizon));
        histograms.add(new Histogram(column, range, density.bins()));
      }
    }
    if (shape.order() == 2) {
      double top =
          density
              .range()
              .map(range -> Math.max(-range.lower(), range.upper()) * Math.sqrt(shape.dimension()))
              .orElse(sample.topSpeed);
      Interval speeds = new Interval(0, rounded(0, top).upper());
      histograms.add(new Histogram(Histogram.SPEED, speeds, density.bins()));
    }
    int period = (steps - 1) / FRAMES + 1;
    return new Sampling(histograms, density.every().orElse(period), period);
  }

  private void include(double[] rows, int at) {
    double squaredSpeed = 0;
    for (int column = 0; column < shape.width(); column++) {
      columns.get(column).accept(rows[at + column]);
      squaredSpeed += column < shape.drivenOffset() ? 0 : rows[at + column] * rows[at + column];
    }
    topSpeed = Math.max(topSpeed, Math.sqrt(squaredSpeed));
  }

  private Interval range(int column, double horizon) {
    double lower = columns.get(column).getMin();
    double upper = columns.get(column).getMax();
    if (shape.order() == 1 && lower >= -1 && upper <= 1) {
      return new Interval(-1, 1);
    }
    if (column < shape.drivenOffset()) {
      DoubleSummaryStatistics velocity = columns.get(column + shape.dimension());
      lower += horizon * Math.min(0, velocity.getMin());
      upper += horizon * Math.max(0, velocity.getMax());
    }
    return rounded(lower, upper);
  }

  /** Widens a range to round ends. One that is next to a point gets some room. */
  private static Interval rounded(double lower, double upper) {
    double room = upper - lower > 1e-9 * Math.abs(upper) ? 0 : Math.max(1, Math.abs(upper) / 10);
    BigDecimal from = finite(lower - room);
    BigDecimal to = finite(upper + room);
    BigDecimal half = to.subtract(from).divide(BigDecimal.valueOf(2));
    int decimals = half.scale() - half.precision() + 1;
    return new Interval(
        from.setScale(decimals, RoundingMode.FLOOR).doubleValue(),
        to.setScale(decimals, RoundingMode.CEILING).doubleValue());
  }

  /** A population beyond this is refused at its first step. */
  private static BigDecimal finite(double value) {
    return BigDecimal.valueOf(Math.max(-1e150, Math.min(1e150, value)));
  }
}
