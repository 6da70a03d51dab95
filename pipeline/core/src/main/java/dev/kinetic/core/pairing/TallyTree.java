package dev.kinetic.core.pairing;

import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What some islands showed during one leg. Internal to Kinetic.
 *
 * <p>Sums of doubles depend on their order, so they are merged in a tree that the slots alone fix:
 * blocks into their island, islands into their <em>section</em> of 2^24 slots, and sections into
 * the whole, each from the lowest slot up. Who merges which part changes no bit.
 */
public final class TallyTree implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int SECTION_BITS = 24;

  /** A variance under this share of the squared mean is only rounding. */
  private static final double ROUNDING = 1e-26;

  private final Leg leg;
  private final int dimension;
  private final int stride;

  /** All that adds up in any order. */
  private final Tally counts;

  /** The islands, the sections or the whole, by first slot. */
  private Map<Integer, Node> nodes = new TreeMap<>();

  /** By step of the leg: the {@link Moments}, and the part of their deviation within islands. */
  private static final class Node implements Serializable {
    private static final long serialVersionUID = 1L;

    final double[][] moments;
    final double[] withinIslands;

    Node(int steps, int stride) {
      moments = new double[steps][stride];
      withinIslands = new double[steps];
    }
  }

  public TallyTree(SimulationPlan plan, Leg leg) {
    this.leg = leg;
    Problem problem = plan.problem();
    dimension = problem.shape().dimension();
    stride = Moments.length(problem);
    counts = new Tally(plan, leg);
  }

  public static int sectionOf(Islands islands, int island) {
    return islands.firstSlot(island) >> SECTION_BITS;
  }

  public static int sections(Islands islands) {
    return sectionOf(islands, islands.count() - 1) + 1;
  }

  public Leg leg() {
    return leg;
  }

  /** Adds the tallies of one part of the leg, which together hold whole islands. */
  void addIslands(SimulationPlan plan, Leg part, List<Tally> tallies) {
    int offset = part.from() - leg.from();
    Map<Integer, double[]> blocks = new TreeMap<>();
    for (Tally tally : tallies) {
      counts.addCounts(tally, offset);
      blocks.putAll(tally.moments);
    }
    Islands islands = plan.rounds().islands();
    blocks.forEach(
        (block, moments) -> {
          Node island = nodeAt(islands.firstSlot(islands.ofSlot(plan.rounds().firstSlot(block))));
          for (int step = offset; step < offset + part.length(); step++) {
            merge(island.moments[step], moments, (step - offset) * stride);
            island.withinIslands[step] = island.moments[step][Moments.DEVIATION];
          }
        });
  }

  /** Takes in the tally of other islands or sections, and returns this one. */
  public TallyTree add(TallyTree other) {
    counts.addCounts(other.counts, 0);
    nodes.putAll(other.nodes);
    return this;
  }

  /** Merges the islands into their sections, which must be complete. Returns this tally. */
  public TallyTree closeSections() {
    mergeRuns(SECTION_BITS);
    return this;
  }

  /**
   * What the whole population showed at each step of the leg.
   *
   * @throws DivergenceException if a state overflowed
   */
  public List<Observation> observations(SimulationPlan plan) {
    counts.requireNoOverflow();
    List<Observation> observations = new ArrayList<>();
    for (int step = leg.from(); step < leg.to(); step++) {
      double[] total = whole().moments[step - leg.from()];
      if (total[Moments.COUNT] != plan.rounds().agents()) {
        throw new IllegalStateException(
            total[Moments.COUNT] + " of " + plan.rounds().agents() + " agents at step " + step);
      }
      observations.add(counts.observation(plan, leg, step, total));
    }
    return observations;
  }

  /** The share of the whole population's variance that lies between the islands' means. */
  double shareBetweenIslands(int step) {
    double[] total = whole().moments[step - leg.from()];
    double rounding = Double.MIN_NORMAL;
    for (int axis = Moments.MEAN; axis < Moments.MEAN + dimension; axis++) {
      rounding += ROUNDING * total[Moments.COUNT] * total[axis] * total[axis];
    }
    double between = total[Moments.DEVIATION] - whole().withinIslands[step - leg.from()];
    return between / (total[Moments.DEVIATION] + rounding);
  }

  private Node whole() {
    if (nodes.size() > 1) {
      mergeRuns(SECTION_BITS);
      mergeRuns(Integer.SIZE - 1);
    }
    return nodeAt(0);
  }

  /**
   * Merges the nodes of each run of 2^bits slots. A node that is alone in its run keeps its bits.
   */
  private void mergeRuns(int bits) {
    Map<Integer, Node> children = nodes;
    nodes = new TreeMap<>();
    children.forEach(
        (firstSlot, child) -> {
          Node parent = nodeAt(firstSlot >> bits << bits);
          for (int step = 0; step < leg.length(); step++) {
            merge(parent.moments[step], child.moments[step], 0);
            parent.withinIslands[step] += child.withinIslands[step];
          }
        });
  }

  private Node nodeAt(int firstSlot) {
    return nodes.computeIfAbsent(firstSlot, unused -> new Node(leg.length(), stride));
  }

  private void merge(double[] total, double[] part, int from) {
    Moments.merge(total, 0, part, from, dimension);
    Moments.addSums(total, part, from, dimension);
  }
}
