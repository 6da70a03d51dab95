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
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Partitions on Spark's executors, with a shuffle after every leg. The driver sees only sums. */
final class ShuffleEngine implements Engine {
  /** Bounds what a lost executor costs, and the graph that Spark walks for every job. */
  private static final int MOST_SHUFFLES_IN_A_LINEAGE = 64;

  private final JavaSparkContext spark;
  private final SimulationPlan plan;
  private final AgentTable result;
  private final int partitions;

  /** The shuffles since the last stored state. Only the last one has files. */
  private final List<Exchange> lineage = new ArrayList<>();

  private int step;

  /** What a leg showed. A task that threw the failure would be retried in vain. */
  private record Outcome(List<Observation> observations, @Nullable DivergenceException failure)
      implements Serializable {}

  ShuffleEngine(
      JavaSparkContext spark,
      SimulationPlan plan,
      SimulationCheckpoint.State start,
      AgentTable result,
      int partitions) {
    this.spark = spark;
    this.plan = plan;
    this.result = result;
    this.partitions = partitions;
    step = start.step();
    deal(start.population());
    // Writes the first shuffle's files now, so that no leg is charged for it.
    state().tallies().count();
  }

  @Override
  public List<Observation> run(Leg leg) {
    Exchange before = state();
    step = leg.to();
    Exchange after = advance(before, plan, leg, layoutAt(step));
    lineage.add(after);
    Outcome outcome = addUp(after.tallies(), plan, leg);
    before.discard();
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
    int width = format.shape().width();
    Exchange sorted =
        new Exchange(
            state()
                .mapParcels(
                    (index, parcels) ->
                        Shard.unpack(now, index, width, parcels).pack(byFile).iterator()),
            byFile);
    try {
      writeFiles(sorted, format, table);
    } finally {
      sorted.discard();
    }
  }

  @Override
  public boolean needsCheckpoint() {
    return lineage.size() > MOST_SHUFFLES_IN_A_LINEAGE;
  }

  @Override
  public void checkpointed(Population stored) {
    close();
    deal(stored);
  }

  @Override
  public int partitions() {
    return partitions;
  }

  /** Earlier shuffles have files again if Spark had to recompute them. */
  @Override
  public void close() {
    lineage.forEach(Exchange::discard);
    lineage.clear();
  }

  private Exchange state() {
    return lineage.get(lineage.size() - 1);
  }

  private Layout layoutAt(int nextStep) {
    return nextStep > plan.time().steps()
        ? Layout.ofFiles(result)
        : Layout.ofRound(plan.rounds(), plan.slots(plan.leg(nextStep, nextStep + 1)), partitions);
  }

  private void deal(Population population) {
    Layout first = layoutAt(step);
    JavaRDD<Tuple2<Integer, byte[]>> parcels =
        spark
            .parallelize(Collections.nCopies(partitions, 0), partitions)
            .mapPartitionsWithIndex(
                (index, unused) -> Shard.read(first, index, population).pack(first).iterator(),
                false);
    lineage.add(new Exchange(parcels, first));
  }

  private static Exchange advance(Exchange state, SimulationPlan plan, Leg leg, Layout next) {
    Layout now = state.layout();
    JavaRDD<Tuple2<Integer, byte[]>> sent =
        state.mapParcels(
            (index, parcels) -> {
              Shard shard = Shard.unpack(now, index, plan.model().shape().width(), parcels);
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
              Shard shard = Shard.unpack(layout, file, format.shape().width(), parcels);
              format.write(table, file, shard::copy);
              return Collections.emptyIterator();
            })
        .count();
  }
}
