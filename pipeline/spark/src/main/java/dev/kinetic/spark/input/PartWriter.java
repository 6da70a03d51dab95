package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Copies pieces of a user's file to the parts that {@link StoredPopulation} reads. */
record PartWriter(Storage storage, Path folder, Shape shape, boolean hasTextIds)
    implements Serializable {
  private static final int NUMBERS_PER_PART = 1 << 21;

  /** Returns the piece's first fault, if any: thrown, it would be retried and race the others. */
  Iterator<String> copy(PopulationIndex.Placed placed) {
    try (Rows rows = placed.open(storage)) {
      long agent = placed.firstAgent();
      for (boolean more = rows.next(); more; ) {
        long end = agent + NUMBERS_PER_PART / shape.width();
        Path part = new Path(folder, StoredPopulation.partName(agent));
        try (TableWriter writer = Tables.create(storage, part, columns())) {
          for (; more && agent < end; more = rows.next()) {
            copyRow(placed.piece(), rows, agent++, writer);
          }
          writer.finish();
        }
      }
      return List.<String>of().iterator();
    } catch (IOException e) {
      throw placed.unreadable(e);
    } catch (InputException e) {
      return List.of(String.valueOf(e.getMessage())).iterator();
    }
  }

  private void copyRow(Piece piece, Rows rows, long agent, TableWriter writer) {
    int width = shape.width();
    if (hasTextIds) {
      writer.putString(rows.text(width));
    } else {
      writer.putLong(piece.hasIds() ? Long.parseLong(rows.text(width)) : agent);
    }
    for (int column = 0; column < width; column++) {
      writer.putDouble(rows.number(column));
    }
    writer.endRow();
  }

  private List<Column> columns() {
    Column.Builder id = hasTextIds ? Column.list().strings("id") : Column.list().longs("id");
    return id.doubles(shape.columnNames().toArray(String[]::new)).build();
  }
}
