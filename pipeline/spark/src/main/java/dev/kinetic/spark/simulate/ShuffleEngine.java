package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.DivergenceException;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.SeatedBlocks;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.Tally;
import dev.kinetic.core.population.Population;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Partitions on Spark's executors, with a shuffle after every leg. The driver sees only sums.
 *
 * <p>At most two shuffles have files: the state, and the one that is being made from it. Neither is
 * ever computed again, so the loss of an executor fails the job with a {@link LostStateException}.
 */
final class ShuffleEngine implements Engine {
  private final JavaSparkContext spark;
  private final SimulationPlan plan;
  private final AgentTable result;
  private final int partitions;

  private @Nullable Exchange state;

  /** The shuffle that is being written, or whose job failed. */
  private @Nullable Exchange pending;

  private int step;

  /** What a leg showed. A task that threw the failure would be retried in vain. */
  private record Outcome(List<Observation> observations, @Nullable DivergenceException failure)
      implements Serializable {}

  ShuffleEngine(JavaSparkContext spark, SimulationPlan plan, AgentTable result, int partitions) {
    this.spark = spark;
    this.plan = plan;
    this.result = result;
    this.partitions = partitions;
  }

  @Override
  public void load(SimulationCheckpoint.State start) {
    replaceState(null);
    step = start.step();
    state = deal(start.population(), layoutAt(step));
    try {
      state.tallies().count();
      state.cutLineage();
    } finally {
      // Only now, since tasks of the failed job may have gone on writing for a while.
      discardPending();
    }
  }

  @Override
  public List<Observation> run(Leg leg) {
    step = leg.to();
    pending = advance(state(), plan, leg, layoutAt(step));
    Outcome outcome = addUp(pending.tallies(), plan, leg);
    pending.cutLineage();
    replaceState(pending);
    pending = null;
    if (outcome.failure() != null) {
      throw outcome.failure();
    }
    return outcome.observations();
  }

  @Override
  public void write(AgentTable format, Path table) {
    Layout byFile = Layout.ofFiles(format);
    if (state().layout().equals(byFile)) {
      writeFiles(state(), format, table);
      return;
    }
    Layout now = state().layout();
    int width = format.shape().rowWidth();
    pending =
        new Exchange(
            state()
                .mapParcels(
                    (index, parcels) ->
                        Shard.unpack(now, index, width, parcels).pack(byFile).iterator()),
            byFile);
    writeFiles(pending, format, table);
    discardPending();
  }

  @Override
  public int partitions() {
    return partitions;
  }

  @Override
  public void close() {
    replaceState(null);
    discardPending();
  }

  private Exchange state() {
    return Objects.requireNonNull(state);
  }

  private void replaceState(@Nullable Exchange next) {
    if (state != null) {
      state.discard();
    }
    state = next;
  }

  private void discardPending() {
    if (pending != null) {
      pending.discard();
    }
    pending = null;
  }

  private Layout layoutAt(int nextStep) {
    return nextStep > plan.time().steps()
        ? Layout.ofFiles(result)
        : Layout.ofRound(plan.rounds(), plan.slots(plan.leg(nextStep, nextStep + 1)), partitions);
  }

  private Exchange deal(Population population, Layout first) {
    JavaRDD<Tuple2<Integer, byte[]>> parcels =
        spark
            .parallelize(Collections.nCopies(partitions, 0), partitions)
            .mapPartitionsWithIndex(
                (index, unused) -> Shard.read(first, index, population).pack(first).iterator(),
                false);
    return new Exchange(parcels, first);
  }

  private static Exchange advance(Exchange state, SimulationPlan plan, Leg leg, Layout next) {
    Layout now = state.layout();
    JavaRDD<Tuple2<Integer, byte[]>> sent =
        state.mapParcels(
            (index, parcels) -> {
              Shard shard = Shard.unpack(now, index, plan.model().shape().rowWidth(), parcels);
              int firstBlock = now.firstUnit(index);
              int endBlock = now.firstUnit(index + 1);
              Tally tally =
                  SeatedBlocks.run(plan, leg, firstBlock, endBlock, shard.agents, shard.rows);
              List<Tuple2<Integer, byte[]>> out = shard.pack(next);
              out.add(new Tuple2<>(next.partitions(), SerializedObjects.of(tally)));
              return out.iterator();
            });
    return new Exchange(sent, next);
  }

  private static Outcome addUp(JavaRDD<byte[]> tallies, SimulationPlan plan, Leg leg) {
    return tallies
        .mapPartitions(all -> List.of(outcome(all, plan, leg)).iterator())
        .collect()
        .get(0);
  }

  private static Outcome outcome(Iterator<byte[]> sealed, SimulationPlan plan, Leg leg) {
    List<Tally> tallies = new ArrayList<>();
    sealed.forEachRemaining(bytes -> tallies.add(SerializedObjects.open(bytes, Tally.class)));
    try {
      return new Outcome(Tally.observations(plan, leg, tallies), null);
    } catch (DivergenceException failure) {
      return new Outcome(List.of(), failure);
    }
  }

  private static void writeFiles(Exchange sorted, AgentTable format, Path table) {
    Layout layout = sorted.layout();
    sorted
        .mapParcels(
            (file, parcels) -> {
              Shard shard = Shard.unpack(layout, file, format.shape().rowWidth(), parcels);
              format.write(table, file, shard::copy);
              return Collections.emptyIterator();
            })
        .count();
  }
}
