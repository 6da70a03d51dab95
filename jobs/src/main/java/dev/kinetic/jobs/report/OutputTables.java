package dev.kinetic.jobs.report;

import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.BitSet;
import java.util.function.Consumer;

/** Streams the tables of one output, so that a long run needs no more memory than a short one. */
record OutputTables(RunFolder folder, Manifest manifest) {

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
    BitSet steps = new BitSet();
    try (TableReader rows = open(table, "step")) {
      while (rows.next()) {
        steps.set((int) rows.getLong(0));
      }
    }
    int[] stored = steps.stream().toArray();
    BitSet picked = new BitSet();
    Resolution.pick(stored.length, most).forEach(index -> picked.set(stored[index]));
    try (TableReader rows = open(table)) {
      int step = rows.column("step");
      while (rows.next()) {
        if (picked.get((int) rows.getLong(step))) {
          action.accept(rows);
        }
      }
    }
  }

  TableReader open(String table, String... columns) {
    String relative = manifest.output() + (table.isEmpty() ? "" : "/" + table);
    return Tables.read(folder.storage(), folder.path(relative), columns);
  }
}
