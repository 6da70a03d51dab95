package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Crew;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.Tally;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/** What the tasks of a {@link ShuffleEngine} do. It travels with them. */
final class ShuffleJobs implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The tallies of so many tasks are added up by one, and the driver adds up those sums. */
  private static final int TALLIES_PER_TASK = 64;

  private final SimulationPlan plan;
  private final int threads;
  private final LongAccumulator shuffledBytes;

  ShuffleJobs(JavaSparkContext spark, SimulationPlan plan, int threads) {
    this.plan = plan;
    this.threads = threads;
    shuffledBytes = spark.sc().longAccumulator();
  }

  long shuffledBytes() {
    return shuffledBytes.sum();
  }

  /** Takes every island through a leg, and sends agents and tallies on. */
  Exchange advance(Shards state, Leg leg, Layout next) {
    Layout now = state.layout();
    JavaRDD<Tuple2<Integer, Object>> sent =
        state.map(
            (index, shard) -> {
              byte[] tally = SerializedObjects.of(runIslands(shard, now, index, leg));
              int adder = next.partitions() + index / TALLIES_PER_TASK;
              List<Tuple2<Integer, Object>> out = shard.pack(next);
              out.add(new Tuple2<>(adder, tally));
              return send(out);
            });
    return new Exchange(sent, next, rowWidth(), (now.partitions() - 1) / TALLIES_PER_TASK + 1);
  }

  /** Sends the agents to other places as they are. */
  Exchange rearrange(Shards state, Layout next) {
    return new Exchange(state.map((index, shard) -> send(shard.pack(next))), next, rowWidth(), 1);
  }

  /** Runs a leg's job. */
  static Tally addUp(Exchange afterLeg) {
    return afterLeg
        .tallies()
        .map(bytes -> SerializedObjects.open(bytes, Tally.class))
        .reduce(Tally::add);
  }

  static void writeFiles(Shards sorted, AgentTable format, Path table) {
    sorted
        .map(
            (file, shard) -> {
              format.write(table, file, shard::copy);
              return Collections.emptyIterator();
            })
        .count();
  }

  private Tally runIslands(Shard shard, Layout layout, int partition, Leg leg) {
    Rounds rounds = plan.rounds();
    int first = layout.firstSlot(partition) / rounds.islandSize();
    int end = Math.max(1, layout.firstSlot(partition + 1) / rounds.islandSize());
    TaskContext task = TaskContext.get();
    try (Crew crew = new Crew(plan, threads, first, end)) {
      return crew.run(
          shard.tiles,
          leg,
          () -> {
            if (task.isInterrupted()) {
              throw new TaskKilledException();
            }
          });
    }
  }

  private Iterator<Tuple2<Integer, Object>> send(List<Tuple2<Integer, Object>> parcels) {
    parcels.forEach(parcel -> shuffledBytes.add(Shard.bytesOf(parcel._2(), rowWidth())));
    return parcels.iterator();
  }

  private int rowWidth() {
    return plan.problem().shape().rowWidth();
  }
}
