package dev.kinetic.core.pairing;

import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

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

  private final Leg leg;
  private final int order;
  private final int dimension;
  private final int stride;

  /** All that adds up in any order. */
  private final Tally counts;

  /** The islands, the sections or the whole, by first slot. */
  private Map<Integer, Node> nodes = new TreeMap<>();

  private static final class Node implements Serializable {
    private static final long serialVersionUID = 1L;

    /** By step of the leg. */
    final double[][] moments;

    /** On islands, by the last step of each round: the driven state's, and then the positions'. */
    final Map<Integer, List<Spread>> spreads = new TreeMap<>();

    Node(int steps, int stride) {
      moments = new double[steps][stride];
    }
  }

  public TallyTree(SimulationPlan plan, Leg leg) {
    this.leg = leg;
    Problem problem = plan.problem();
    order = problem.shape().order();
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
    Map<Integer, Tally> byBlock = new TreeMap<>();
    for (Tally tally : tallies) {
      counts.addCounts(tally, part.from() - leg.from());
      tally.moments.keySet().forEach(block -> byBlock.put(block, tally));
    }
    byBlock.forEach((block, tally) -> addBlock(plan.rounds(), part, block, tally));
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

  /**
   * At the last step of a round, the share of the whole population's variance that lies between the
   * islands' means. In second order it is the larger of the velocities' and the positions'.
   */
  double shareBetweenIslands(int step) {
    return Objects.requireNonNull(whole().spreads.get(step)).stream()
        .mapToDouble(Spread::shareBetweenIslands)
        .max()
        .orElseThrow();
  }

  private void addBlock(Rounds rounds, Leg part, int block, Tally tally) {
    Islands islands = rounds.islands();
    Node island = nodeAt(islands.firstSlot(islands.ofSlot(rounds.firstSlot(block))));
    double[] moments = Objects.requireNonNull(tally.moments.get(block));
    for (int step = part.from(); step < part.to(); step++) {
      merge(island.moments[step - leg.from()], moments, (step - part.from()) * stride);
    }
    if (rounds.islandBits() > 0) {
      List<Spread> spreads = spreadsAt(island, part.to() - 1);
      spreads.get(0).addBlock(moments, moments.length - stride);
      if (order == 2) {
        spreads.get(1).addBlock(Objects.requireNonNull(tally.positions.get(block)), 0);
      }
    }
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
          }
          child.spreads.forEach(
              (step, spreads) -> {
                for (int index = 0; index < order; index++) {
                  spreadsAt(parent, step).get(index).add(spreads.get(index));
                }
              });
        });
  }

  private List<Spread> spreadsAt(Node node, int step) {
    return node.spreads.computeIfAbsent(
        step, unused -> Stream.generate(() -> new Spread(dimension)).limit(order).toList());
  }

  private Node nodeAt(int firstSlot) {
    return nodes.computeIfAbsent(firstSlot, unused -> new Node(leg.length(), stride));
  }

  private void merge(double[] total, double[] part, int from) {
    Moments.merge(total, 0, part, from, dimension);
    Moments.addSums(total, part, from, dimension);
  }
}
