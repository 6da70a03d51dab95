package dev.kinetic.core.pairing;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * What some islands showed during one leg. Tallies add up to the same bits in any order, because
 * sums of doubles are merged in a fixed binary tree over the islands.
 *
 * @deprecated A part of the engine. {@link InMemorySimulation} gives the observations themselves.
 */
@Stable
@Deprecated(since = "1.1.0")
public final class Tally implements Serializable {
  private static final long serialVersionUID = 2L;
  private static final int ROOT = 1;

  /** By step of the leg, histogram and bin. Steps that have no histograms are empty. */
  final int[][][] counts;

  /** By step of the leg and agent. */
  final List<Map<Integer, Observation.Track>> tracks = new ArrayList<>();

  final int[] outside;
  long pairsOutOfRange;

  private final Leg leg;
  private final int islands;

  /** The whole subtrees so far. Node i has the children 2i and 2i + 1. */
  private final Map<Integer, StepSums[]> nodes = new HashMap<>();

  /** The first step with an overflow in the high half, and its lowest agent in the low half. */
  private long firstOverflow = Long.MAX_VALUE;

  /** A tally of no island yet. */
  @Internal
  public Tally(SimulationPlan plan, Leg leg) {
    this.leg = leg;
    islands = plan.rounds().blocks();
    outside = new int[leg.length()];
    counts = new int[leg.length()][0][];
    for (int step = leg.from(); step < leg.to(); step++) {
      tracks.add(new HashMap<>());
      if (plan.isDue(step, plan.sampling().densityEvery())) {
        counts[step - leg.from()] =
            plan.sampling().histograms().stream()
                .map(histogram -> new int[histogram.bins() + 2])
                .toArray(int[][]::new);
      }
    }
  }

  /**
   * Adds up the tallies of all islands, and gives what they show at each step of the leg.
   *
   * @throws DivergenceException if a state overflowed
   */
  public static List<Observation> observations(SimulationPlan plan, Leg leg, List<Tally> parts) {
    Tally all = parts.stream().reduce(new Tally(plan, leg), Tally::add);
    if (all.firstOverflow != Long.MAX_VALUE) {
      throw new DivergenceException(
          (int) (all.firstOverflow >> Integer.SIZE), (int) all.firstOverflow);
    }
    return IntStream.range(leg.from(), leg.to()).mapToObj(at -> all.observation(plan, at)).toList();
  }

  @Internal
  public Leg leg() {
    return leg;
  }

  /** Takes in the tally of other islands, which is used up, and returns this one. */
  @Internal
  public Tally add(Tally part) {
    part.nodes.forEach(this::addNode);
    pairsOutOfRange += part.pairsOutOfRange;
    firstOverflow = Math.min(firstOverflow, part.firstOverflow);
    for (int step = 0; step < counts.length; step++) {
      tracks.get(step).putAll(part.tracks.get(step));
      outside[step] += part.outside[step];
      for (int histogram = 0; histogram < counts[step].length; histogram++) {
        for (int bin = 0; bin < counts[step][histogram].length; bin++) {
          counts[step][histogram][bin] += part.counts[step][histogram][bin];
        }
      }
    }
    return this;
  }

  /** The n islands are the leaves n to 2n − 1. */
  void addIsland(int island, StepSums[] sums) {
    addNode(islands + island, sums);
  }

  void noteOverflow(int step, int agent) {
    firstOverflow = Math.min(firstOverflow, (long) step << Integer.SIZE | agent);
  }

  /** The larger of the driven state's and the positions', at the last step of a round. */
  double shareBetweenIslands(int step) {
    return whole(step).moments.stream().mapToDouble(Moments::shareBetweenIslands).max().orElse(0);
  }

  private void addNode(int node, StepSums[] sums) {
    StepSums[] sibling = nodes.remove(node ^ 1);
    if (sibling == null) {
      nodes.put(node, sums);
      return;
    }
    StepSums[] left = node % 2 == 0 ? sums : sibling;
    StepSums[] right = node % 2 == 0 ? sibling : sums;
    for (int step = 0; step < left.length; step++) {
      left[step].add(right[step]);
    }
    addNode(node / 2, left);
  }

  private StepSums whole(int step) {
    StepSums[] all = nodes.get(ROOT);
    if (all == null) {
      throw new IllegalStateException("some islands are missing at step " + step);
    }
    return all[step - leg.from()];
  }

  private Observation observation(SimulationPlan plan, int step) {
    Problem problem = plan.problem();
    double time = plan.time().at(step);
    Moments driven = whole(step).moments.get(0);
    double variance = driven.deviation / driven.count;
    List<Double> mean = Arrays.stream(driven.mean).boxed().toList();
    double[] means = Arrays.stream(whole(step).plain).map(sum -> sum / driven.count).toArray();
    Map<Integer, Observation.Track> seen = tracks.get(step - leg.from());
    return new Observation(
        step,
        mean,
        variance,
        problem
            .objective()
            .runningCost(time, mean, variance, means[StepSums.RUNNING], means[StepSums.EFFORT]),
        outside[step - leg.from()],
        List.of(counts[step - leg.from()]),
        seen.isEmpty()
            ? List.of()
            : plan.sampling().tracked().stream().map(seen::get).filter(Objects::nonNull).toList(),
        step == leg.from() ? pairsOutOfRange : 0,
        new Observation.Readings(
            means[StepSums.TERMINAL],
            means[StepSums.CONTROLLED],
            problem
                .observableFormulas()
                .at(time, Arrays.copyOfRange(means, StepSums.MEANS, means.length)),
            means[StepSums.EFFORT],
            Arrays.stream(whole(step).positions).mapToObj(sum -> sum / driven.count).toList()));
  }
}
