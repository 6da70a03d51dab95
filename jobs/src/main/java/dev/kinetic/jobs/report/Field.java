package dev.kinetic.jobs.report;

import java.util.ArrayList;
import java.util.List;

/**
 * A value over time and one coordinate, such as a density. Each frame has equal bins from its lower
 * to its upper end.
 *
 * @param outside the share of the agents that each frame's bins miss
 */
record Field(
    List<Double> time,
    List<Double> lower,
    List<Double> upper,
    List<Double> outside,
    List<List<Double>> values) {

  static Field empty() {
    return new Field(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  /**
   * Adds a frame whose bins start at {@code from}. Neighbours are averaged if there are too many.
   */
  void add(double at, double from, double width, List<Double> bins, double missed, int mostBins) {
    int merged = (bins.size() + mostBins - 1) / mostBins;
    List<Double> means = new ArrayList<>();
    for (int first = 0; first < bins.size(); first += merged) {
      int end = Math.min(bins.size(), first + merged);
      double sum = 0;
      for (int bin = first; bin < end; bin++) {
        sum += bins.get(bin);
      }
      means.add(Resolution.round(sum / (end - first), 4));
    }
    time.add(Resolution.roundTime(at));
    lower.add(Resolution.round(from, 9));
    upper.add(Resolution.round(from + width * merged * means.size(), 9));
    outside.add(Resolution.round(missed, 3));
    values.add(means);
  }
}
