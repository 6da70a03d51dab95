package dev.kinetic.spark.population;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import org.apache.hadoop.fs.Path;

/**
 * A table of agents that is cut into Parquet parts, read by ranges of agents. Every read opens the
 * parts that it needs, so ask for long ranges.
 */
public record AgentParts(
    Storage storage, Shape shape, int size, NavigableMap<Integer, Path> partsByFirstAgent)
    implements Population {

  /** A table whose parts have {@link Tables#part} names, and all but the last equally many rows. */
  public static AgentParts evenlyCut(
      Storage storage, Shape shape, Path table, int agents, int rowsPerPart) {
    NavigableMap<Integer, Path> parts = new TreeMap<>();
    for (int part = 0; (long) part * rowsPerPart < agents; part++) {
      parts.put(part * rowsPerPart, Tables.part(table, part));
    }
    return new AgentParts(storage, shape, agents, parts);
  }

  @Override
  public void read(int first, int count, double[] rows) {
    int width = shape.rowWidth();
    ObjIntConsumer<TableReader> copy =
        (table, row) -> {
          for (int column = 0; column < width; column++) {
            rows[row * width + column] = table.getDouble(column);
          }
        };
    scan(first, count, shape.rowNames(), copy);
  }

  /** Visits {@code count} agents in order, each with its place in the range, counted from 0. */
  public void scan(int first, int count, List<String> columns, ObjIntConsumer<TableReader> visit) {
    Objects.checkFromIndexSize(first, count, size);
    String[] names = columns.toArray(String[]::new);
    for (int row = 0; row < count; ) {
      Map.Entry<Integer, Path> part = partsByFirstAgent.floorEntry(first + row);
      int before = row;
      try (TableReader table = Tables.read(storage, part.getValue(), names)) {
        table.skipTo((long) first + row - part.getKey());
        while (row < count && table.next()) {
          visit.accept(table, row++);
        }
      }
      if (row == before) {
        throw new IllegalStateException(
            Storage.show(part.getValue()) + " ends before agent " + (first + row));
      }
    }
  }
}
