package dev.kinetic.spark.calibrate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The parameters to fit, as a vector. */
final class Unknowns {
  /** The width of a difference, relative to its parameter, where the model is smooth in that. */
  static final double FINE = 1e-6;

  /** The same where the model jumps, as at the edge of a range: many pairs must cross the edge. */
  static final double WIDE = 0.1;

  /** A parameter that passes 0 keeps this share of its start as its size. */
  private static final double LEAST_SIZE = 1e-2;

  private final Problem problem;
  private final List<String> names;
  private final double[] start;
  private final boolean hasNoise;

  Unknowns(Problem problem, List<String> names) {
    this.problem = problem;
    this.names = names;
    start = names.stream().mapToDouble(problem.parameters()::get).toArray();
    hasNoise = problem.hasNoise() || hasNoiseBesideStart();
  }

  List<String> names() {
    return names;
  }

  int size() {
    return start.length;
  }

  double[] start() {
    return start.clone();
  }

  /** Whether the model has noise. Otherwise the fit is least squares. */
  boolean hasNoise() {
    return hasNoise;
  }

  Map<String, Double> byName(double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, size()).forEach(k -> named.put(names.get(k), values[k]));
    return named;
  }

  String describe(double[] values) {
    return IntStream.range(0, size())
        .mapToObj(k -> names.get(k) + " = " + Estimates.show(values[k]))
        .collect(Collectors.joining(", "));
  }

  Problem problem(double[] values) {
    return problem.with(byName(values));
  }

  /** The widths of differences at these values, from each one's relative width. */
  double[] widths(double[] values, double[] relative) {
    return IntStream.range(0, size()).mapToDouble(k -> relative[k] * sizeOf(values, k)).toArray();
  }

  double[] all(double relativeWidth) {
    double[] widths = new double[size()];
    Arrays.fill(widths, relativeWidth);
    return widths;
  }

  /** A wide difference must be central, while a fine one can share its lower end with the rest. */
  boolean isWide(double[] values, double[] widths, int k) {
    return widths[k] > WIDE / 2 * sizeOf(values, k);
  }

  private double sizeOf(double[] values, int k) {
    double size = Math.max(Math.abs(values[k]), LEAST_SIZE * Math.abs(start[k]));
    return start[k] == 0 ? Math.max(size, LEAST_SIZE) : size;
  }

  /** A noise that starts at 0 is absent from the problem, but the user means to fit it. */
  private boolean hasNoiseBesideStart() {
    try {
      return problem(Arrays.stream(start).map(value -> value == 0 ? FINE : value).toArray())
          .hasNoise();
    } catch (InputException invalidThere) {
      return false;
    }
  }
}
