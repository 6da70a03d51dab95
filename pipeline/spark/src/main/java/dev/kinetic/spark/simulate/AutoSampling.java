package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.Sampling.Histogram;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.SimulationSettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Chooses the histograms from the domain, the initial population, the target and the noise. No
 * controller enters, so all simulations of a scenario share their bins.
 */
final class AutoSampling {
  private static final int FRAMES = 50;

  /** The sample is spread over the population, since a user's file may be sorted. */
  private static final int STRETCHES = 8;

  private static final int STRETCH = 1024;

  /** The room for noise, in standard deviations of what it adds up to if nothing holds it back. */
  private static final double NOISE_ROOM = 2;

  private final Problem problem;
  private final Shape shape;
  private final double horizon;
  private final List<DoubleSummaryStatistics> columns;
  private final double[] noiseRoom;
  private double topSpeed;

  private AutoSampling(Problem problem, Population initial, double horizon) {
    this.problem = problem;
    this.horizon = horizon;
    shape = problem.shape();
    columns = Stream.generate(DoubleSummaryStatistics::new).limit(shape.width()).toList();
    noiseRoom = new double[shape.dimension()];
    int count = Math.min(STRETCH, initial.size());
    double[] rows = new double[count * shape.rowWidth()];
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
      initial.read(
          (int) ((long) (initial.size() - count) * stretch / (STRETCHES - 1)), count, rows);
      for (int at = 0; at < rows.length; at += shape.rowWidth()) {
        include(rows, at);
      }
      if (problem.hasNoise()) {
        measureNoise(rows, count, horizon * stretch / STRETCHES);
      }
    }
    for (int frame = 0; frame <= FRAMES; frame++) {
      List<Double> target = problem.objective().at(horizon * frame / FRAMES).target();
      for (int axis = 0; axis < target.size(); axis++) {
        rows[shape.drivenOffset() + axis] = target.get(axis);
      }
      include(rows, 0);
    }
  }

  static Sampling choose(Problem problem, Population initial, SimulationSettings settings) {
    int steps = settings.time().steps();
    AutoSampling sample = new AutoSampling(problem, problem.domain().admit(initial), settings.time().at(steps));
    SimulationSettings.Density density = settings.density();
    Shape shape = problem.shape();
    List<Histogram> histograms = new ArrayList<>();
    for (int column = 0; column < shape.width(); column++) {
      if (column % shape.dimension() < Sampling.MAX_AXES) {
        Interval range = density.range().orElse(sample.range(column));
        histograms.add(new Histogram(column, range, density.bins()));
      }
    }
    if (shape.order() == 2) {
      double top =
          density
              .range()
              .map(range -> Math.max(-range.lower(), range.upper()) * Math.sqrt(shape.dimension()))
              .orElse(
                  sample.topSpeed + Arrays.stream(sample.noiseRoom).reduce(0, StrictMath::hypot));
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

  /** Takes the noise's root mean square over some agents, each with another as its partner. */
  private void measureNoise(double[] rows, int count, double time) {
    PairBatch pairs = new PairBatch(shape);
    pairs.size = Math.min(count, PairBatch.CAPACITY);
    Arrays.fill(pairs.time, time);
    for (int pair = 0; pair < pairs.size; pair++) {
      for (int column = 0; column < shape.rowWidth(); column++) {
        pairs.a[column][pair] = rows[pair * shape.rowWidth() + column];
        pairs.b[column][pair] = rows[(pair + 1) % count * shape.rowWidth() + column];
      }
    }
    AgentFormulas.Evaluator noise = problem.noise().newEvaluator();
    try {
      noise.evaluate(pairs);
    } catch (InputException atTheseAgentsOnly) {
      // These pairs may never meet, and the simulation names the step if any do.
      return;
    }
    for (int axis = 0; axis < noiseRoom.length; axis++) {
      double squares = Arrays.stream(noise.column(axis), 0, pairs.size).map(s -> s * s).sum();
      double room = NOISE_ROOM * Math.sqrt(horizon * squares / pairs.size);
      noiseRoom[axis] = room > noiseRoom[axis] ? room : noiseRoom[axis];
    }
  }

  private Interval range(int column) {
    if (column < problem.domain().axes().size()) {
      return problem.domain().axes().get(column).range();
    }
    double room = noiseRoom[column % shape.dimension()];
    double lower = columns.get(column).getMin();
    double upper = columns.get(column).getMax();
    if (column < shape.drivenOffset()) {
      DoubleSummaryStatistics velocity = columns.get(column + shape.dimension());
      // A position integrates the velocity's noise, which spreads it by horizon/√3 times as much.
      room *= horizon / Math.sqrt(3);
      lower += horizon * Math.min(0, velocity.getMin());
      upper += horizon * Math.max(0, velocity.getMax());
    }
    boolean looksLikeOpinions = shape.order() == 1 && lower - room >= -1 && upper + room <= 1;
    return looksLikeOpinions ? new Interval(-1, 1) : rounded(lower - room, upper + room);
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
