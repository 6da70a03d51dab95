package dev.kinetic.core.pairing;

import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Surroundings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one worker saw of some blocks during one leg. Tallies add up to the same in any order. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By block: the {@link Moments} of each step of the leg, one after the other. */
  final Map<Integer, double[]> moments = new TreeMap<>();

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
    Tally all = new Tally(plan, leg);
    parts.forEach(all::add);
    if (all.moments.size() != plan.rounds().blocks()) {
      throw new IllegalStateException(
          "got " + all.moments.size() + " of " + plan.rounds().blocks() + " blocks in " + leg);
    }
    if (all.firstOverflow != Long.MAX_VALUE) {
      throw new DivergenceException(
          (int) (all.firstOverflow >> Integer.SIZE), (int) all.firstOverflow);
    }
    all.tracks.sort(Comparator.comparingInt(Observation.Track::agent));
    List<Observation> observations = new ArrayList<>();
    for (int step = leg.from(); step < leg.to(); step++) {
      observations.add(all.observation(plan.problem(), leg, step, plan.time().at(step)));
    }
    return observations;
  }

  private void add(Tally part) {
    moments.putAll(part.moments);
    tracks.addAll(part.tracks);
    pairsOutOfRange += part.pairsOutOfRange;
    firstOverflow = Math.min(firstOverflow, part.firstOverflow);
    for (int step = 0; step < counts.length; step++) {
      outside[step] += part.outside[step];
      for (int histogram = 0; histogram < counts[step].length; histogram++) {
        int[] bins = counts[step][histogram];
        for (int bin = 0; bin < bins.length; bin++) {
          bins[bin] += part.counts[step][histogram][bin];
        }
      }
    }
  }

  private Observation observation(Problem problem, Leg leg, int step, double time) {
    int dimension = problem.shape().dimension();
    double[] total = new double[Moments.length(problem)];
    for (double[] block : moments.values()) {
      Moments.merge(total, 0, block, (step - leg.from()) * total.length, dimension);
      Moments.addSums(total, block, (step - leg.from()) * total.length, dimension);
    }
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
        tracks.stream().filter(track -> track.step() == step).toList(),
        step == leg.from() ? pairsOutOfRange : 0,
        new Observation.Readings(
            around[Surroundings.TERMINAL],
            means[Moments.CONTROLLED],
            problem
                .observableFormulas()
                .at(time, Arrays.copyOfRange(around, Surroundings.MEANS, around.length))));
  }
}
