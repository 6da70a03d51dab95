package dev.kinetic.core.pairing;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Uncontrolled Cucker-Smale in d = 1 with every agent meeting all others. Rows are x, v. */
final class AllPairs {
  private AllPairs() {}

  /** The state at time 1, by the classical Runge-Kutta method. */
  static double[] cuckerSmale(double[] start, int steps) {
    double h = 1.0 / steps;
    double[] state = start;
    for (int step = 0; step < steps; step++) {
      double[] k1 = slope(state);
      double[] k2 = slope(plus(state, h / 2, k1));
      double[] k3 = slope(plus(state, h / 2, k2));
      double[] k4 = slope(plus(state, h, k3));
      state = plus(plus(plus(plus(state, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
    }
    return state;
  }

  static double positionVariance(double[] rows) {
    return variance(rows, 0);
  }

  static double velocityVariance(double[] rows) {
    return variance(rows, 1);
  }

  private static double variance(double[] rows, int column) {
    double[] v =
        IntStream.range(0, rows.length / 2).mapToDouble(i -> rows[2 * i + column]).toArray();
    double mean = Arrays.stream(v).average().orElseThrow();
    return Arrays.stream(v).map(y -> (y - mean) * (y - mean)).average().orElseThrow();
  }

  private static double[] slope(double[] state) {
    double[] slope = new double[state.length];
    int others = state.length / 2 - 1;
    for (int i = 0; i < state.length; i += 2) {
      slope[i] = state[i + 1];
      for (int j = 0; j < i; j += 2) {
        double distance = state[i] - state[j];
        double pull = (state[j + 1] - state[i + 1]) / ((1 + distance * distance) * others);
        slope[i + 1] += pull;
        slope[j + 1] -= pull;
      }
    }
    return slope;
  }

  private static double[] plus(double[] state, double h, double[] slope) {
    double[] sum = new double[state.length];
    Arrays.setAll(sum, i -> state[i] + h * slope[i]);
    return sum;
  }
}
