package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Copies pieces of a user's file to the parts that {@link StoredPopulation} reads. */
record PartWriter(Storage storage, Path folder, Shape shape, boolean hasTextIds)
    implements Serializable {
  private static final int NUMBERS_PER_PART = 1 << 21;

  /**
   * Returns the first fault in the piece, if any: thrown, it would be retried and race the others.
   * A fault of the storage is thrown, so that Spark does retry it.
   */
  Iterator<String> copy(Piece piece) {
    List<Column> columns = StoredPopulation.columns(shape, hasTextIds);
    double[] row = new double[shape.rowWidth()];
    try (AgentRows rows = piece.open(storage)) {
      long agent = piece.firstAgent();
      for (boolean more = rows.next(); more; ) {
        long end = agent + NUMBERS_PER_PART / row.length;
        Path part = new Path(folder, StoredPopulation.partName(agent));
        try (TableWriter writer = Tables.create(storage, part, columns)) {
          for (; more && agent < end; more = rows.next(), agent++) {
            if (hasTextIds) {
              writer.putString(rows.id(true));
            } else {
              writer.putLong(piece.columns().hasIds() ? Long.parseLong(rows.id(false)) : agent);
            }
            rows.readRow(row);
            writer.putDoubles(row, 0, row.length).endRow();
          }
          writer.finish();
        }
      }
      return List.<String>of().iterator();
    } catch (InputException e) {
      return List.of(String.valueOf(e.getMessage())).iterator();
    }
  }

  /** Copies agents in their order, and counts them. */
  long copy(JavaRDD<Sighting> agents) {
    return agents
        .zipWithIndex()
        .mapPartitions(own -> List.of(copy(own)).iterator())
        .fold(0L, Long::sum);
  }

  private long copy(Iterator<Tuple2<Sighting, Long>> agents) {
    long count = 0;
    while (agents.hasNext()) {
      Tuple2<Sighting, Long> first = agents.next();
      Path part = new Path(folder, StoredPopulation.partName(first._2()));
      try (TableWriter writer =
          Tables.create(storage, part, StoredPopulation.columns(shape, hasTextIds))) {
        first._1().put(writer, hasTextIds).endRow();
        for (count++;
            agents.hasNext() && count % (NUMBERS_PER_PART / shape.rowWidth()) != 0;
            count++) {
          agents.next()._1().put(writer, hasTextIds).endRow();
        }
        writer.finish();
      }
    }
    return count;
  }
}
