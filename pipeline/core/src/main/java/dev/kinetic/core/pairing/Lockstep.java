package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.step.TermFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Takes islands through a leg when their agents see more than one partner, so that all must finish
 * a phase before any starts the next:
 *
 * <pre>
 * sort into cells → each pass of the means phase → observe and move
 * </pre>
 *
 * A phase is cut into <em>parts</em> by the island's size alone, and their sums are added in order.
 * So any count of threads may share the parts, and gives the same bits.
 */
final class Lockstep implements Crew.Worker {
  private static final int MOST_PARTS = 256;

  /** Where an agent takes a few nanoseconds, a part's sums must serve this many. */
  private static final int AGENTS_IN_A_LIGHT_PART = 4096;

  /** Where all meet all, tiles are shortened to give threads work, but not so far as to be slow. */
  private static final int TILES_TO_SHARE = 16;

  private static final int SHORTEST_TILE = 128;

  private static final int LONGEST_STRETCH = 1 << 15;

  private final SimulationPlan plan;
  private final ThreadTeam threads;
  private final Island island;
  private final List<PopulationTerms.Pass> passes;
  private final boolean allPartners;
  private final boolean isPaired;
  private final boolean isQuadratic;
  private final long key;
  private final List<TermFinder> finders = new ArrayList<>();
  private final List<MovePhase> movers = new ArrayList<>();

  /** See {@link AveragedStep#share}. */
  private final double[][][] controls;

  /** The work of one thread on one batch of a part. */
  @FunctionalInterface
  private interface Work {
    void run(int thread, int part, int batch);
  }

  Lockstep(SimulationPlan plan, ThreadTeam threads) {
    this.plan = plan;
    this.threads = threads;
    island = new Island(plan);
    passes = plan.terms().passes();
    allPartners = plan.rounds().islands().allPartners();
    Workload work = Workload.of(plan);
    isPaired = work.pairsAtRandom();
    isQuadratic = work.passesOverAllPairs() > 0;
    key = Keys.stream(plan.seed(), "couples");
    boolean isDense = allPartners && !(plan.model() instanceof IsotropicModel);
    controls = new double[isDense ? 2 : 0][plan.model().shape().dimension()][];
    for (int thread = 0; thread < threads.count(); thread++) {
      finders.add(new TermFinder(island, island.cells, null));
      movers.add(new MovePhase(plan, island, controls));
    }
  }

  @Override
  public void run(int index, Tile[] tiles, int firstSlot, Tally tally) {
    Rounds rounds = plan.rounds();
    int from = rounds.firstSlot(index) - firstSlot;
    island.load(tiles, from, rounds.firstSlot(index + 1) - rounds.firstSlot(index), threads);
    Arrays.setAll(controls, kind -> new double[island.shape.dimension()][island.size]);
    Leg leg = tally.leg();
    List<Tally> helpers = new ArrayList<>();
    movers.get(0).observer.beginIsland(tally);
    for (MovePhase mover : movers.subList(1, movers.size())) {
      helpers.add(new Tally(plan, leg));
      mover.observer.beginIsland(helpers.get(helpers.size() - 1));
    }
    long outOfRangeBefore = pairsOutOfRange();
    StepSums[] sums = new StepSums[leg.length()];
    for (int step = leg.from(); step < leg.to(); step++) {
      sums[step - leg.from()] = run(step, Keys.child(Keys.child(key, step), index));
    }
    island.store(tiles, from, threads);
    helpers.forEach(tally::add);
    tally.addIsland(index, sums);
    tally.pairsOutOfRange += pairsOutOfRange() - outOfRangeBefore;
  }

  private StepSums run(int step, long stepKey) {
    double time = plan.time().at(step);
    try {
      if (island.range > 0) {
        island.sort(threads);
      }
      for (int pass = 0; pass < passes.size(); pass++) {
        findTerms(pass, time);
      }
      if (!isPaired) {
        return average(step, time);
      }
    } catch (InputException refused) {
      throw Encounter.at(step, refused);
    }
    boolean oneByOne = island.range > 0 || plan.rounds().stepsPerRound() == 1;
    Couples couples = new Couples(island.size, oneByOne, stepKey);
    return observe(
        step,
        couples.batches(),
        (thread, part, batch) -> movers.get(thread).pair(couples, batch, step));
  }

  private void findTerms(int index, double time) {
    PopulationTerms.Pass pass = passes.get(index);
    // Within a long stretch, the search finds a pair once for both of its agents.
    int batches = pass.hasRange() ? stretches() : tiles();
    double[][] sums = new double[parts(batches)][pass.size()];
    forEach(
        batches,
        (thread, part, batch) ->
            finders
                .get(thread)
                .find(index, first(batch, batches), first(batch + 1, batches), time, sums[part]),
        (thread, part) -> {});
    for (int part = 1; part < sums.length; part++) {
      Accumulate.scaled(sums[0], 1, sums[part], pass.size());
    }
    island.setMeans(pass, sums[0]);
  }

  private StepSums average(int step, double time) {
    if (controls.length > 0) {
      threads.forEach(
          tiles(),
          (thread, at) -> movers.get(thread).shareControls(first(at), first(at + 1), step, time));
    }
    double[][] into = allPartners ? island.spare : island.columns;
    StepSums sums =
        observe(
            step,
            tiles(),
            (thread, part, tile) ->
                movers.get(thread).average(first(tile), first(tile + 1), step, time, into));
    island.swap(allPartners ? plan.model().shape().width() : 0);
    return sums;
  }

  private StepSums observe(int step, int batches, Work work) {
    StepSums[] sums = new StepSums[parts(batches)];
    forEach(batches, work, (thread, part) -> sums[part] = movers.get(thread).observer.take(step));
    for (int part = 1; part < sums.length; part++) {
      sums[0].add(sums[part]);
    }
    sums[0].moments.replaceAll(all -> new Moments(all.count, all.mean, all.deviation));
    return sums[0];
  }

  private void forEach(int batches, Work work, ThreadTeam.Task afterPart) {
    int parts = parts(batches);
    threads.forEach(
        parts,
        (thread, part) -> {
          int end = (int) ((part + 1L) * batches / parts);
          for (int batch = (int) ((long) part * batches / parts); batch < end; batch++) {
            work.run(thread, part, batch);
          }
          afterPart.run(thread, part);
        });
  }

  private int parts(int batches) {
    int least = island.range > 0 ? TILES_TO_SHARE : 1;
    int most = isQuadratic ? MOST_PARTS : Math.max(least, island.size / AGENTS_IN_A_LIGHT_PART);
    return Math.min(batches, Math.min(most, MOST_PARTS));
  }

  private int tiles() {
    int shared = Math.min(TILES_TO_SHARE, (island.size - 1) / SHORTEST_TILE + 1);
    return Math.max(Tile.count(island.size), isQuadratic ? shared : 1);
  }

  private int stretches() {
    return Math.min(tiles(), Math.max(TILES_TO_SHARE, island.size / LONGEST_STRETCH));
  }

  private int first(int tile) {
    return first(tile, tiles());
  }

  private int first(int batch, int batches) {
    return (int) ((long) batch * island.size / batches);
  }

  /** With all partners, 2(n − 1) meetings count as one pair of a step. */
  private long pairsOutOfRange() {
    return movers.stream().mapToLong(MovePhase::pairsOutOfRange).sum()
        + movers.stream().mapToLong(MovePhase::meetingsOutOfRange).sum() / (2L * island.size - 2);
  }
}
