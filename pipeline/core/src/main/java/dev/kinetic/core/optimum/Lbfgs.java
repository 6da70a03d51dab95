package dev.kinetic.core.optimum;

import static dev.kinetic.core.numeric.Columns.dot;

import dev.kinetic.core.numeric.Accumulate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Limited-memory BFGS with a backtracking line search (Nocedal, 1980). Spark's Breeze has one too,
 * but it sums through whichever BLAS a machine offers, and the bits must not depend on that.
 */
final class Lbfgs {
  /** How many earlier steps shape the next. */
  static final int MEMORY = 10;

  private static final double SUFFICIENT_DECREASE = 1e-4;
  private static final int MOST_BACKTRACKS = 16;

  /** What is minimised. */
  interface Function {
    /** The value at a point, which need not be finite. */
    double value(double[] x);

    /** The gradient at the point of the last value. */
    double[] gradient();
  }

  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Step(double[] move, double[] change, double curvature) {}

  private final Function function;
  private final Deque<Step> steps = new ArrayDeque<>();
  private final List<Double> values = new ArrayList<>();
  private double[] x;
  private double[] gradient;

  /** Starts from zero, where the function must be finite. */
  Lbfgs(Function function, int size) {
    this.function = function;
    x = new double[size];
    values.add(function.value(x));
    gradient = function.gradient();
  }

  double[] point() {
    return x;
  }

  int iterations() {
    return values.size() - 1;
  }

  /** By how much the value fell over the last {@link #MEMORY} iterations. */
  double recentGain() {
    return values.get(Math.max(0, iterations() - MEMORY)) - value();
  }

  double value() {
    return values.get(iterations());
  }

  /** Takes a step, and returns false if no step lowers the value. */
  boolean iterate() {
    if (search()) {
      return true;
    }
    boolean hadMemory = !steps.isEmpty();
    steps.clear();
    return hadMemory && search();
  }

  private boolean search() {
    double[] direction = direction();
    double slope = -dot(gradient, direction);
    double length = 1;
    for (int tries = 0; tries < MOST_BACKTRACKS && slope < 0; tries++) {
      double[] trial = plus(x, -length, direction);
      double gain = value() - function.value(trial);
      if (gain > 0 && gain >= -SUFFICIENT_DECREASE * length * slope && Double.isFinite(gain)) {
        accept(trial, value() - gain);
        return true;
      }
      // The lowest point of the parabola through both values, but not too near either.
      double shrink = 0.5 * slope * length / (gain + slope * length);
      length *= shrink > 0.1 ? Math.min(shrink, 0.5) : 0.1;
    }
    return false;
  }

  private void accept(double[] trial, double value) {
    double[] next = function.gradient();
    double[] move = plus(trial, -1, x);
    double[] change = plus(next, -1, gradient);
    double curvature = dot(move, change);
    if (curvature > 0 && Double.isFinite(dot(change, change))) {
      steps.addFirst(new Step(move, change, curvature));
    }
    if (steps.size() > MEMORY) {
      steps.removeLast();
    }
    x = trial;
    gradient = next;
    values.add(value);
  }

  /** The estimate of the inverse Hessian times the gradient, by the two-loop recursion. */
  private double[] direction() {
    double[] direction = gradient.clone();
    List<Step> newestFirst = List.copyOf(steps);
    double[] shares = new double[newestFirst.size()];
    for (int k = 0; k < shares.length; k++) {
      Step step = newestFirst.get(k);
      shares[k] = dot(step.move, direction) / step.curvature;
      Accumulate.scaled(direction, -shares[k], step.change, x.length);
    }
    if (!steps.isEmpty()) {
      Step last = steps.getFirst();
      double scale = last.curvature / dot(last.change, last.change);
      Arrays.setAll(direction, i -> scale * direction[i]);
    }
    for (int k = shares.length - 1; k >= 0; k--) {
      Step step = newestFirst.get(k);
      double share = shares[k] - dot(step.change, direction) / step.curvature;
      Accumulate.scaled(direction, share, step.move, x.length);
    }
    return direction;
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    double[] sum = x.clone();
    Accumulate.scaled(sum, factor, y, sum.length);
    return sum;
  }
}
