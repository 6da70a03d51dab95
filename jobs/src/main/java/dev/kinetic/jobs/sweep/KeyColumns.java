package dev.kinetic.jobs.sweep;

import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.TableWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The columns with which each of a sweep's tables starts: the varied keys, their values, and the
 * controller.
 *
 * @param numeric for each key, whether all its values are numbers
 */
record KeyColumns(List<String> keys, List<Boolean> numeric) {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** The columns for these combinations of values. */
  static KeyColumns of(List<String> keys, List<List<String>> combinations) {
    return new KeyColumns(
        keys,
        IntStream.range(0, keys.size())
            .mapToObj(
                axis ->
                    combinations.stream().allMatch(one -> NUMBER.matcher(one.get(axis)).matches()))
            .toList());
  }

  Column.Builder columns() {
    Column.Builder columns = Column.list();
    for (int axis = 1; axis <= keys.size(); axis++) {
      columns = columns.strings("key" + axis);
    }
    for (int axis = 1; axis <= keys.size(); axis++) {
      columns =
          numeric.get(axis - 1) ? columns.doubles("value" + axis) : columns.strings("value" + axis);
    }
    return columns.strings("controller");
  }

  TableWriter start(TableWriter table, List<String> values, String controller) {
    keys.forEach(table::putString);
    for (int axis = 0; axis < keys.size(); axis++) {
      if (numeric.get(axis)) {
        table.putDouble(Double.parseDouble(values.get(axis)));
      } else {
        table.putString(values.get(axis));
      }
    }
    return table.putString(controller);
  }
}
