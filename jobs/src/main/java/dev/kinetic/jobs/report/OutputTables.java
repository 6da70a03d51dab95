package dev.kinetic.jobs.report;

import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Streams the tables of one output, so that a long run needs no more memory than a short one. */
record OutputTables(RunFolder folder, String output) {
  /** Visits each row of a table in the output, or of the output itself for "". */
  void forEachRow(String table, Consumer<TableReader> action) {
    try (TableReader rows = open(table)) {
      while (rows.next()) {
        action.accept(rows);
      }
    }
  }

  /** Visits the rows of at most so many of a table's steps. */
  void forSomeSteps(String table, int most, Consumer<TableReader> action) {
    Set<Integer> steps = new TreeSet<>();
    try (TableReader rows = open(table, "step")) {
      while (rows.next()) {
        steps.add((int) rows.getLong(0));
      }
    }
    Set<Integer> picked = Resolution.pick(List.copyOf(steps), most);
    forEachRow(
        table,
        row -> {
          if (picked.contains((int) row.getLong("step"))) {
            action.accept(row);
          }
        });
  }

  long countRows(String table) {
    try (TableReader rows = open(table)) {
      return rows.countRows();
    }
  }

  private TableReader open(String table, String... columns) {
    String relative = table.isEmpty() ? output : output + "/" + table;
    return Tables.read(folder.storage(), folder.path(relative), columns);
  }
}
