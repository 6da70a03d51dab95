package dev.kinetic.jobs.report;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Times;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Follows one pair in closed loop over the simulation's steps: the paper's Algorithm 1.
 *
 * @param own the first agent's row
 * @param other its partner's
 */
@SuppressWarnings("ArrayRecordComponent") // The rows are only read, and followers are not compared.
record PairFollower(
    Problem problem, TimeGrid grid, double[] own, double[] other, Resolution resolution) {
  private static final int MOST_STEPS = 1000;

  /** A path that grows past this has diverged, and would flatten the others in a figure. */
  private static final double MOST_GROWTH = 1e3;

  /** A path that diverges ends early, with a warning. */
  PairView follow(String name, Controller controller, Consumer<String> warn) {
    int steps = Math.min(grid.steps(), MOST_STEPS);
    Set<Integer> shown = Resolution.pick(steps + 1, resolution.points());
    Shape shape = problem.shape();
    ClosedLoop loop = new ClosedLoop(problem, controller);
    loop.setTraits(traits(own), traits(other));
    double[] state = start();
    double bound = MOST_GROWTH * Math.max(1, distance(state, 0));
    double[] times = Times.along(IntStream.range(0, steps).mapToDouble(grid::strength).toArray());
    PairView view = PairView.empty(name);
    view.add(shape, 0, state, distance(state, 0));
    for (int step = 1; step <= steps; step++) {
      double time = times[step];
      double distance;
      try {
        state = loop.step(state, times[step - 1], grid.strength(step - 1)).next();
        distance = distance(state, time);
      } catch (InputException stopped) {
        warn.accept("The pair's path under " + name + " ends early: " + stopped.getMessage());
        break;
      }
      if (!(distance <= bound)) {
        warn.accept("The pair's path under " + name + " diverges, and ends at step " + step + ".");
        break;
      }
      if (shown.contains(step)) {
        view.add(shape, time, state, distance);
      }
    }
    return view;
  }

  /** The two rows as a pair's state (x, x*, v, v*). */
  private double[] start() {
    int d = problem.shape().dimension();
    double[] state = new double[2 * problem.shape().width()];
    for (int block = 0; block < problem.shape().width(); block += d) {
      System.arraycopy(own, block, state, 2 * block, d);
      System.arraycopy(other, block, state, 2 * block + d, d);
    }
    return state;
  }

  private double[] traits(double[] row) {
    return Arrays.copyOfRange(row, problem.shape().width(), row.length);
  }

  private double distance(double[] state, double time) {
    int dimension = problem.shape().dimension();
    return Math.sqrt(problem.objective().at(time).pairDistance(dimension, state) / 2);
  }
}
