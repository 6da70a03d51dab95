package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the steps so far add up to.
 *
 * @param cost over all of those steps, and so the next row's {@code cost}
 * @param interactions the share of pairs that interact, summed over the steps
 * @param firstOutside the first step with an agent outside [−1, 1], or −1
 * @param nextPosition the mean position at the next step, if only the velocities move it
 */
record Totals(
    double cost,
    double interactions,
    long pairsOutOfRange,
    int firstOutside,
    int mostOutside,
    int lastOutside,
    List<Double> nextPosition) {
  static final Totals NONE = new Totals(0, 0, 0, -1, 0, 0, List.of());

  Totals plus(Observation seen, TimeGrid time) {
    int step = seen.step();
    List<Double> position = meanPosition(seen);
    return new Totals(
        cost + seen.costIn(time),
        interactions + time.dt(step) / time.strength(step),
        pairsOutOfRange + seen.pairsOutOfRange(),
        firstOutside < 0 && seen.outside() > 0 ? step : firstOutside,
        Math.max(mostOutside, seen.outside()),
        seen.outside(),
        IntStream.range(0, position.size())
            .mapToObj(axis -> position.get(axis) + time.dt(step) * seen.mean().get(axis))
            .toList());
  }

  /** At the step after these. Empty in first order. */
  List<Double> meanPosition(Observation seen) {
    List<Double> measured = seen.readings().meanPosition();
    return measured.isEmpty() ? nextPosition : measured;
  }
}
