package dev.kinetic.spark.input;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;

/** Writes agents to the parts that {@link StoredPopulation} reads. */
record PartWriter(Storage storage, Path folder, Shape shape, boolean hasTextIds)
    implements Serializable {
  private static final int NUMBERS_PER_PART = 1 << 21;

  /** An agent with its place in the population. */
  @SuppressWarnings("ArrayRecordComponent")
  record Agent(long place, String id, double[] row) {}

  /** The present row of a file. Without ids, an agent is named after its place. */
  Agent read(AgentRows rows, long place) {
    double[] row = new double[shape.rowWidth()];
    rows.readRow(row);
    return new Agent(place, rows.hasIds() ? rows.id(hasTextIds) : Long.toString(place), row);
  }

  /** Writes agents that are in order, and counts them. */
  long write(JavaRDD<Agent> agents) {
    return agents.mapPartitions(own -> List.of(write(own)).iterator()).fold(0L, Long::sum);
  }

  private long write(Iterator<Agent> agents) {
    long count = 0;
    while (agents.hasNext()) {
      Agent agent = agents.next();
      Path part = new Path(folder, StoredPopulation.partName(agent.place));
      long end = count + NUMBERS_PER_PART / shape.rowWidth();
      try (TableWriter writer =
          Tables.create(storage, part, StoredPopulation.columns(shape, hasTextIds))) {
        put(writer, agent);
        while (++count < end && agents.hasNext()) {
          put(writer, agents.next());
        }
        writer.finish();
      }
    }
    return count;
  }

  private void put(TableWriter writer, Agent agent) {
    // An id may be read as written, such as 7.0, if another frame has ids of text.
    String id = hasTextIds ? agent.id : new TextCell(agent.id).label();
    StoredPopulation.put(writer, id, hasTextIds, agent.row).endRow();
  }
}
