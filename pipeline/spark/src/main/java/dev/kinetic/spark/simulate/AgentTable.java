package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.population.AgentParts;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The format of a whole state: the result, a snapshot or a checkpoint. Its files are cut by the
 * count of agents and their shape alone, so every engine writes the same files.
 *
 * @param ids the user's population, or null where ids count from 0
 * @param time that of a snapshot, which has it as a last column
 */
record AgentTable(
    Storage storage, Shape shape, int agents, @Nullable StoredPopulation ids, @Nullable Double time)
    implements Serializable {
  private static final int MOST_NUMBERS_IN_A_FILE = 1 << 22;
  private static final int ROWS_PER_COPY = 1024;

  /** Copies states out, as {@link Population#read} does. */
  @FunctionalInterface
  interface Rows {
    void read(int first, int count, double[] into);
  }

  static AgentTable of(Storage storage, Population population) {
    StoredPopulation ids = population instanceof StoredPopulation stored ? stored : null;
    return new AgentTable(storage, population.shape(), population.size(), ids, null);
  }

  AgentTable withoutIds() {
    return new AgentTable(storage, shape, agents, null, time);
  }

  AgentTable at(double snapshotTime) {
    return new AgentTable(storage, shape, agents, ids, snapshotTime);
  }

  /** A full file has 2^fileBits rows. */
  int fileBits() {
    return Integer.numberOfTrailingZeros(
        Integer.highestOneBit(MOST_NUMBERS_IN_A_FILE / (shape.rowWidth() + 1)));
  }

  /** The size of a table, without its ids. */
  long bytes() {
    return (long) agents * shape.rowWidth() * Double.BYTES;
  }

  int files() {
    return ((agents - 1) >> fileBits()) + 1;
  }

  /** An agent's id as the user knows it. */
  String idOf(int agent) {
    return hasTextIds() ? "'" + textIds(agent, 1)[0] + "'" : Long.toString(longIds(agent, 1)[0]);
  }

  void write(Path table, int file, Rows source) {
    int first = file << fileBits();
    int count = Math.min(1 << fileBits(), agents - first);
    int width = shape.rowWidth();
    double[] rows = new double[ROWS_PER_COPY * width];
    List<Column> columns = new ArrayList<>(StoredPopulation.columns(shape, hasTextIds()));
    if (time != null) {
      columns.addAll(Column.list().doubles("time").build());
    }
    try (TableWriter writer = Tables.create(storage, Tables.part(table, file), columns)) {
      IntConsumer putId = idWriter(first, count, writer);
      for (int row = 0; row < count; row++) {
        if (row % ROWS_PER_COPY == 0) {
          source.read(first + row, Math.min(ROWS_PER_COPY, count - row), rows);
        }
        putId.accept(row);
        writer.putDoubles(rows, row % ROWS_PER_COPY * width, width);
        if (time != null) {
          writer.putDouble(time);
        }
        writer.endRow();
      }
      writer.finish();
    }
  }

  /** Whether a table holds every agent, in files that open. */
  boolean isWhole(Path table) {
    try (TableReader reader = Tables.read(storage, table)) {
      return reader.countRows() == agents;
    } catch (InputException unreadable) {
      return false;
    }
  }

  Population open(Path table) {
    return AgentParts.evenlyCut(storage, shape, table, agents, 1 << fileBits());
  }

  private boolean hasTextIds() {
    return ids != null && ids.hasTextIds();
  }

  private IntConsumer idWriter(int first, int count, TableWriter writer) {
    if (hasTextIds()) {
      String[] texts = textIds(first, count);
      return row -> writer.putString(texts[row]);
    }
    long[] numbers = longIds(first, count);
    return row -> writer.putLong(numbers[row]);
  }

  private String[] textIds(int first, int count) {
    String[] texts = new String[count];
    Objects.requireNonNull(ids).readIds(first, count, texts);
    return texts;
  }

  private long[] longIds(int first, int count) {
    long[] numbers = new long[count];
    if (ids == null) {
      Arrays.setAll(numbers, row -> (long) first + row);
    } else {
      ids.readIds(first, count, numbers);
    }
    return numbers;
  }
}
