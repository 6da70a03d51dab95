package dev.kinetic.spark.population;

import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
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
public final class AgentParts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final int agents;
  private final TreeMap<Integer, Path> partsByFirstAgent;

  public AgentParts(Storage storage, int agents, Map<Integer, Path> partsByFirstAgent) {
    this.storage = storage;
    this.agents = agents;
    this.partsByFirstAgent = new TreeMap<>(partsByFirstAgent);
  }

  /** A table whose parts have {@link Tables#part} names, and all but the last equally many rows. */
  public static AgentParts evenlyCut(Storage storage, Path table, int agents, int rowsPerPart) {
    NavigableMap<Integer, Path> parts = new TreeMap<>();
    for (int part = 0; (long) part * rowsPerPart < agents; part++) {
      parts.put(part * rowsPerPart, Tables.part(table, part));
    }
    return new AgentParts(storage, agents, parts);
  }

  public int agents() {
    return agents;
  }

  /** Copies the named columns of {@code count} agents, row after row. */
  public void readRows(int first, int count, List<String> columns, double[] rows) {
    int width = columns.size();
    ObjIntConsumer<TableReader> copy =
        (table, row) -> {
          for (int column = 0; column < width; column++) {
            rows[row * width + column] = table.getDouble(column);
          }
        };
    scan(first, count, columns, copy);
  }

  /** Visits {@code count} agents in order, each with its place in the range, counted from 0. */
  public void scan(int first, int count, List<String> columns, ObjIntConsumer<TableReader> visit) {
    Objects.checkFromIndexSize(first, count, agents);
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
