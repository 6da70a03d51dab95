package dev.kinetic.spark.calibrate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.CloudFormulas;
import dev.kinetic.core.adjoint.GroupRates;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The fitted model, run from the recording's first frame with all partners and no control. A fit
 * looks one step ahead, and this shows whether the model also behaves like the recording.
 */
final class Replay {
  private static final int MOST_TIMES = 100;
  private static final int MOST_STEPS = 2000;
  private static final int FEWEST_STEPS = 20;
  private static final double MOST_PAIRS = 1e8;

  /** The most rows that are brought to the driver. */
  private static final int MOST_ROWS = 200_000;

  private Replay() {}

  /** Some of a recording's times, from the first on, that a run of bounded work reaches. */
  static double[] times(Survey survey, double dt) {
    double[] all = survey.times();
    double steps =
        Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, MOST_PAIRS / Math.pow(survey.mostAgents(), 2)));
    int reached = (int) Arrays.stream(all).filter(time -> time - all[0] <= steps * dt).count();
    int count =
        Math.min(reached, Math.max(2, Math.min(MOST_TIMES, MOST_ROWS / survey.mostAgents())));
    return IntStream.range(0, count)
        .mapToDouble(i -> all[i * (reached - 1) / Math.max(1, count - 1)])
        .toArray();
  }

  /**
   * Adds the observables of some frames, in the order of time, and those of the run.
   *
   * @return whether the run stayed finite
   */
  static boolean addTo(Curves curves, Problem fitted, List<Frame> frames, double dt, long seed) {
    Frame first = frames.get(0);
    double[][] rows = Arrays.stream(first.rows()).map(double[]::clone).toArray(double[][]::new);
    GroupRates group = new GroupRates(fitted, first.agents());
    KeyedNormals normals = new KeyedNormals(seed);
    boolean isFinite = true;
    int step = 0;
    for (Frame frame : frames) {
      Map<String, Double> run = Map.of();
      try {
        for (; isFinite && step < Math.rint((frame.time() - first.time()) / dt); step++) {
          group.advance(rows, normals, step, first.time() + step * dt, dt);
        }
        isFinite &= Arrays.stream(rows).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
        run = isFinite ? observe(fitted, rows, frame.time()) : run;
      } catch (InputException blownUp) {
        isFinite = false;
      }
      for (var recorded : observe(fitted, frame.rows(), frame.time()).entrySet()) {
        curves.add(
            "observable",
            recorded.getKey(),
            frame.time(),
            recorded.getValue(),
            Double.NaN,
            run.getOrDefault(recorded.getKey(), Double.NaN));
      }
    }
    return isFinite;
  }

  /** The scenario's observables, and then some whose names none of those can have. */
  private static Map<String, Double> observe(Problem problem, double[][] rows, double time) {
    int n = rows[0].length;
    Shape shape = problem.shape();
    int d = shape.dimension();
    double[][] terms =
        new CloudFormulas(problem, problem.observableFormulas().terms(), n).evaluate(rows, time);
    List<Double> values =
        problem
            .observableFormulas()
            .at(time, Arrays.stream(terms).mapToDouble(StatUtils::mean).toArray());
    Map<String, Double> observed = new LinkedHashMap<>();
    IntStream.range(0, values.size())
        .forEach(i -> observed.put(problem.observables().get(i), values.get(i)));
    observed.put("variance of x", variance(rows, 0, d));
    if (shape.order() == 2) {
      double[] squaredSpeeds = new double[n];
      Columns.squaredNorm(squaredSpeeds, rows, d, 2 * d, n);
      observed.put("variance of v", variance(rows, d, d));
      observed.put("mean speed", Arrays.stream(squaredSpeeds).map(Math::sqrt).sum() / n);
    }
    return observed;
  }

  private static double variance(double[][] rows, int first, int count) {
    return Arrays.stream(rows, first, first + count)
        .mapToDouble(StatUtils::populationVariance)
        .sum();
  }
}
