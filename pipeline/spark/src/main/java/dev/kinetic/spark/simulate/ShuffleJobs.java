package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.SeatedBlocks;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.Stay;
import dev.kinetic.core.pairing.TallyTree;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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

  private final SimulationPlan plan;
  private final LongAccumulator shuffledBytes;

  ShuffleJobs(JavaSparkContext spark, SimulationPlan plan) {
    this.plan = plan;
    shuffledBytes = spark.sc().longAccumulator();
  }

  long shuffledBytes() {
    return shuffledBytes.sum();
  }

  /** Takes every island through a leg, and sends agents and tallies on. */
  Exchange advance(Shards state, Stay stay, Leg leg, Layout next) {
    Layout now = state.layout();
    JavaRDD<Tuple2<Integer, byte[]>> sent =
        state.map(
            (index, shard) -> {
              Map<Integer, TallyTree> tallies = runIslands(shard, now, index, stay, leg);
              List<Tuple2<Integer, byte[]>> out = shard.pack(next);
              tallies.forEach(
                  (section, tally) ->
                      out.add(
                          new Tuple2<>(next.partitions() + section, SerializedObjects.of(tally))));
              return send(out);
            });
    return new Exchange(sent, next, rowWidth(), TallyTree.sections(plan.rounds().islands()));
  }

  /** Sends the agents to other places as they are. */
  Exchange rearrange(Shards state, Layout next) {
    return new Exchange(state.map((index, shard) -> send(shard.pack(next))), next, rowWidth(), 1);
  }

  /** Runs a leg's job. A task merges the islands of each section, and the driver the sections. */
  static TallyTree addUp(Exchange afterLeg) {
    return afterLeg
        .tallies()
        .mapPartitions(section -> List.of(mergeSection(section)).iterator())
        .reduce(TallyTree::add);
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

  /** Gives the tallies of one partition's islands, by section. */
  private Map<Integer, TallyTree> runIslands(
      Shard shard, Layout layout, int partition, Stay stay, Leg leg) {
    Islands islands = plan.rounds().islands();
    SeatedBlocks seated =
        new SeatedBlocks(plan, stay, layout.firstSlot(partition), shard.agents, shard.rows);
    Map<Integer, TallyTree> tallies = new TreeMap<>();
    int end = layout.firstUnit(partition + 1);
    for (int island = layout.firstUnit(partition); island < end; island++) {
      int section = TallyTree.sectionOf(islands, island);
      seated.run(island, tallies.computeIfAbsent(section, unused -> new TallyTree(plan, leg)));
      if (TaskContext.get().isInterrupted()) {
        throw new TaskKilledException();
      }
    }
    return tallies;
  }

  private static TallyTree mergeSection(Iterator<byte[]> parts) {
    TallyTree section = SerializedObjects.open(parts.next(), TallyTree.class);
    parts.forEachRemaining(part -> section.add(SerializedObjects.open(part, TallyTree.class)));
    return section.closeSections();
  }

  private Iterator<Tuple2<Integer, byte[]>> send(List<Tuple2<Integer, byte[]>> parcels) {
    parcels.forEach(parcel -> shuffledBytes.add(parcel._2().length));
    return parcels.iterator();
  }

  private int rowWidth() {
    return plan.problem().shape().rowWidth();
  }
}
