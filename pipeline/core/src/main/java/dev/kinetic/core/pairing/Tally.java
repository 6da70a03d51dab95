package dev.kinetic.core.pairing;

import dev.kinetic.core.Stable;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Surroundings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one worker saw of some blocks during one leg. Tallies add up to the same in any order.
 *
 * @deprecated A part of the engine. {@link InMemorySimulation} gives the observations themselves.
 */
@Stable
@Deprecated(since = "1.1.0")
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By block: the {@link Moments} of each step of the leg, one after the other. */
  final Map<Integer, double[]> moments = new TreeMap<>();

  /**
   * By block: on islands in second order, the {@link Moments} of the positions at the last step.
   */
  final Map<Integer, double[]> positions = new TreeMap<>();

  /** By step of the leg, histogram and bin. Steps that have no histograms are empty. */
  final int[][][] counts;

  final List<Observation.Track> tracks = new ArrayList<>();
  final int[] outside;
  long pairsOutOfRange;

  /** The first step with an overflow in the high half, and its lowest agent in the low half. */
  private long firstOverflow = Long.MAX_VALUE;

  Tally(SimulationPlan plan, Leg leg) {
    outside = new int[leg.length()];
    counts = new int[leg.length()][0][];
    for (int step = leg.from(); step < leg.to(); step++) {
      if (plan.isDue(step, plan.sampling().densityEvery())) {
        counts[step - leg.from()] =
            plan.sampling().histograms().stream()
                .map(histogram -> new int[histogram.bins() + 2])
                .toArray(int[][]::new);
      }
    }
  }

  void noteOverflow(int step, int agent) {
    firstOverflow = Math.min(firstOverflow, (long) step << Integer.SIZE | agent);
  }

  /**
   * Adds up the tallies of all blocks, and gives what they show at each step of the leg.
   *
   * @throws DivergenceException if a state overflowed
   */
  public static List<Observation> observations(SimulationPlan plan, Leg leg, List<Tally> parts) {
    TallyTree all = new TallyTree(plan, leg);
    all.addIslands(plan, leg, parts);
    return all.observations(plan);
  }

  /** Adds all but the moments of a tally whose leg starts {@code offset} steps into this one's. */
  void addCounts(Tally part, int offset) {
    tracks.addAll(part.tracks);
    pairsOutOfRange += part.pairsOutOfRange;
    firstOverflow = Math.min(firstOverflow, part.firstOverflow);
    for (int step = 0; step < part.counts.length; step++) {
      outside[offset + step] += part.outside[step];
      for (int histogram = 0; histogram < part.counts[step].length; histogram++) {
        int[] bins = counts[offset + step][histogram];
        for (int bin = 0; bin < bins.length; bin++) {
          bins[bin] += part.counts[step][histogram][bin];
        }
      }
    }
  }

  void requireNoOverflow() {
    if (firstOverflow != Long.MAX_VALUE) {
      throw new DivergenceException((int) (firstOverflow >> Integer.SIZE), (int) firstOverflow);
    }
  }

  /**
   * One step, from the whole population's counts in this tally and its moments in {@code total}.
   */
  Observation observation(SimulationPlan plan, Leg leg, int step, double[] total) {
    Problem problem = plan.problem();
    int dimension = problem.shape().dimension();
    double time = plan.time().at(step);
    double count = total[Moments.COUNT];
    double variance = total[Moments.DEVIATION] / count;
    int sums = Moments.sums(dimension);
    List<Double> mean = Arrays.stream(total, Moments.MEAN, sums).boxed().toList();
    double[] means = Arrays.stream(total, sums, total.length).map(sum -> sum / count).toArray();
    double[] around = Arrays.copyOfRange(means, Moments.SURROUNDINGS, means.length);
    return new Observation(
        step,
        mean,
        variance,
        problem
            .objective()
            .runningCost(time, mean, variance, around[Surroundings.RUNNING], means[Moments.EFFORT]),
        outside[step - leg.from()],
        List.of(counts[step - leg.from()]),
        tracks.stream()
            .filter(track -> track.step() == step)
            .sorted(Comparator.comparingInt(Observation.Track::agent))
            .toList(),
        step == leg.from() ? pairsOutOfRange : 0,
        new Observation.Readings(
            around[Surroundings.TERMINAL],
            means[Moments.CONTROLLED],
            problem
                .observableFormulas()
                .at(time, Arrays.copyOfRange(around, Surroundings.MEANS, around.length))));
  }
}
