package dev.kinetic.spark.population;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableWriter;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;

/**
 * The copy of a user's population in a run folder, in the order of the user's rows. Every read
 * opens the parts that it needs, so ask for long ranges.
 *
 * @param hasTextIds otherwise the ids are longs, which count from 0 if the file had none
 */
public record StoredPopulation(AgentParts parts, boolean hasTextIds) implements Population {
  /** The output that holds it. */
  public static final String OUTPUT = "population";

  private static final String ID = "id";
  private static final String AGENTS = "agents";
  private static final String TEXT_IDS = "text_ids";

  public static StoredPopulation open(RunFolder folder, Shape shape) {
    Manifest manifest = folder.require(OUTPUT);
    NavigableMap<Integer, Path> parts = new TreeMap<>();
    for (String name : manifest.files().keySet()) {
      parts.put(Integer.parseInt(name.replaceAll("\\D", "")), folder.path(OUTPUT + "/" + name));
    }
    int agents = manifest.details().required(AGENTS).asInt();
    return new StoredPopulation(
        new AgentParts(folder.storage(), shape, agents, parts),
        manifest.details().required(TEXT_IDS).asBoolean());
  }

  /** For the writer: a part is named after its first agent. */
  public static String partName(long firstAgent) {
    return String.format(Locale.ROOT, "part-%010d.parquet", firstAgent);
  }

  /** For the writer: the id, and then the agent's row. */
  public static List<Column> columns(Shape shape, boolean hasTextIds) {
    Column.Builder id = hasTextIds ? Column.list().strings(ID) : Column.list().longs(ID);
    return id.doubles(shape.rowNames().toArray(String[]::new)).build();
  }

  /** For the writer: fills those columns. */
  public static TableWriter put(TableWriter writer, String id, boolean hasTextIds, double[] row) {
    return (hasTextIds ? writer.putString(id) : writer.putLong(Long.parseLong(id)))
        .putDoubles(row, 0, row.length);
  }

  /** For the writer: records what {@link #open} needs to know. */
  public static void describe(Draft draft, long agents, boolean hasTextIds) {
    draft.detail(AGENTS, agents);
    draft.detail(TEXT_IDS, hasTextIds);
  }

  @Override
  public Shape shape() {
    return parts.shape();
  }

  @Override
  public int size() {
    return parts.size();
  }

  @Override
  public void read(int first, int count, double[] rows) {
    parts.read(first, count, rows);
  }

  public void readIds(int first, int count, long[] ids) {
    parts.scan(first, count, List.of(ID), (table, row) -> ids[row] = table.getLong(0));
  }

  public void readIds(int first, int count, String[] ids) {
    parts.scan(first, count, List.of(ID), (table, row) -> ids[row] = table.getString(0));
  }
}
