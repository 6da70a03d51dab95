package dev.kinetic.spark.input;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.apache.hadoop.fs.Path;

/**
 * The population that {@link ImportPopulation} stored, in the order of the user's rows. Every read
 * opens the parts that it needs, so ask for long ranges.
 */
public final class StoredPopulation implements Population {
  static final String AGENTS = "agents";
  static final String TEXT_IDS = "text_ids";

  private static final long serialVersionUID = 1L;

  private final Storage storage;
  private final Path folder;
  private final Shape shape;
  private final int size;
  private final boolean hasTextIds;
  private final int[] firstAgents;

  private StoredPopulation(Storage storage, Path folder, Shape shape, Manifest manifest) {
    this.storage = storage;
    this.folder = folder;
    this.shape = shape;
    size = manifest.details().required(AGENTS).asInt();
    hasTextIds = manifest.details().required(TEXT_IDS).asBoolean();
    firstAgents =
        manifest.files().keySet().stream()
            .mapToInt(name -> Integer.parseInt(name.replaceAll("\\D", "")))
            .sorted()
            .toArray();
  }

  public static StoredPopulation open(RunFolder folder, Shape shape) {
    return new StoredPopulation(
        folder.storage(),
        folder.path(ImportPopulation.OUTPUT),
        shape,
        folder.require(ImportPopulation.OUTPUT));
  }

  /** A part is named after its first agent. */
  static String partName(long firstAgent) {
    return String.format(Locale.ROOT, "part-%010d.parquet", firstAgent);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public int size() {
    return size;
  }

  /**
   * Whether the ids are text. Otherwise they are longs, which count from 0 if the file had none.
   */
  public boolean hasTextIds() {
    return hasTextIds;
  }

  @Override
  public void read(int first, int count, double[] rows) {
    int width = shape.width();
    ObjIntConsumer<TableReader> copy =
        (table, row) -> {
          for (int column = 0; column < width; column++) {
            rows[row * width + column] = table.getDouble(column);
          }
        };
    scan(first, count, copy, shape.columnNames().toArray(String[]::new));
  }

  public void readIds(int first, int count, long[] ids) {
    scan(first, count, (table, row) -> ids[row] = table.getLong(0), "id");
  }

  public void readIds(int first, int count, String[] ids) {
    scan(first, count, (table, row) -> ids[row] = table.getString(0), "id");
  }

  private void scan(int first, int count, ObjIntConsumer<TableReader> copy, String... columns) {
    Objects.checkFromIndexSize(first, count, size);
    int found = Arrays.binarySearch(firstAgents, first);
    int row = 0;
    for (int part = found >= 0 ? found : -found - 2; row < count; part++) {
      Path file = new Path(folder, partName(firstAgents[part]));
      try (TableReader table = Tables.read(storage, file, columns)) {
        table.skipTo((long) first + row - firstAgents[part]);
        while (row < count && table.next()) {
          copy.accept(table, row++);
        }
      }
    }
  }
}
