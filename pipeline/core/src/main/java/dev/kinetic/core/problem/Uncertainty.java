package dev.kinetic.core.problem;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.VertexLattice;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The parameters of which only a range is known.
 *
 * @param ranges by the parameter's name, in alphabetical order
 */
public record Uncertainty(Map<String, Interval> ranges) implements Serializable {
  public static final Uncertainty NONE = new Uncertainty(Map.of());

  /**
   * A value for each uncertain parameter.
   *
   * @param weight its share of a mean over the ranges. The weights of a design add up to 1.
   */
  public record Draw(Map<String, Double> values, double weight) implements Serializable {}

  public Uncertainty {
    ranges = Collections.unmodifiableMap(new TreeMap<>(ranges));
  }

  public boolean isEmpty() {
    return ranges.isEmpty();
  }

  /** The middle of every range. */
  public Map<String, Double> middle() {
    Map<String, Double> values = new TreeMap<>();
    ranges.forEach((name, range) -> values.put(name, between(range, 0.5)));
    return values;
  }

  /** Two or more draws that cover the ranges evenly, the corners first. Nothing is random. */
  public List<Draw> draws(int count) {
    List<Draw> draws = new ArrayList<>();
    VertexLattice lattice = new VertexLattice(ranges.size(), count);
    for (int point = 0; point < count; point++) {
      Map<String, Double> values = new TreeMap<>();
      for (Map.Entry<String, Interval> range : ranges.entrySet()) {
        double share = lattice.coordinate(point, values.size());
        values.put(range.getKey(), between(range.getValue(), share));
      }
      draws.add(new Draw(Collections.unmodifiableMap(values), lattice.weight(point)));
    }
    return List.copyOf(draws);
  }

  /** Such as "drift = 2, spread = 0.3333". */
  public static String describe(Map<String, Double> values) {
    return values.entrySet().stream()
        .map(value -> value.getKey() + " = " + rounded(value.getValue()))
        .collect(Collectors.joining(", "));
  }

  private static String rounded(double value) {
    BigDecimal digits = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
    return digits.scale() < -6
        ? digits.toString()
        : new BigDecimal(digits.toPlainString()).toString();
  }

  /** Exact at both ends. */
  private static double between(Interval range, double share) {
    return share == 1 ? range.upper() : range.lower() + share * range.length();
  }
}
