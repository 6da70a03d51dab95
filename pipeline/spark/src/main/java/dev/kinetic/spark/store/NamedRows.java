package dev.kinetic.spark.store;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One of a {@link Draft}'s tables, whose cells name their columns. The first row gives their order
 * and their types. Every value is boxed, so a table of agents takes a {@link TableWriter} instead.
 */
public final class NamedRows {
  private final Function<List<Column>, TableWriter> start;
  private final List<Column> columns = new ArrayList<>();
  private final List<Object> cells = new ArrayList<>();
  private @Nullable TableWriter writer;

  NamedRows(Function<List<Column>, TableWriter> start) {
    this.start = start;
  }

  /** The next cell: an Integer, a Long, a Double or a String. */
  public NamedRows put(String column, Object value) {
    if (writer == null) {
      columns.add(new Column(column, typeOf(value)));
    }
    cells.add(value);
    return this;
  }

  /** The cells prefix1, prefix2 and so on. */
  public NamedRows numbered(String prefix, Collection<?> values) {
    int before = cells.size();
    values.forEach(value -> put(prefix + (cells.size() - before + 1), value));
    return this;
  }

  public void endRow() {
    writer = writer == null ? start.apply(columns) : writer;
    for (int column = 0; column < cells.size(); column++) {
      switch (columns.get(column).type()) {
        case INT, LONG -> writer.putLong(((Number) cells.get(column)).longValue());
        case DOUBLE -> writer.putDouble((Double) cells.get(column));
        case STRING -> writer.putString((String) cells.get(column));
      }
    }
    writer.endRow();
    cells.clear();
  }

  private static Column.Type typeOf(Object value) {
    if (value instanceof Integer || value instanceof Long) {
      return value instanceof Long ? Column.Type.LONG : Column.Type.INT;
    }
    return value instanceof Double ? Column.Type.DOUBLE : Column.Type.STRING;
  }
}
