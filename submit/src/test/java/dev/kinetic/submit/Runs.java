package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Reads and compares run folders. */
record Runs(Configuration hadoop) {
  RunFolder folder(String location) {
    return RunFolder.open(location, hadoop);
  }

  List<Manifest> manifests(String location) {
    RunFolder folder = folder(location);
    return folder.outputs().stream().map(folder::require).toList();
  }

  /** A boxed double equals another only if all its bits do. */
  List<List<Object>> rows(String location, String table) {
    RunFolder folder = folder(location);
    List<List<Object>> rows = new ArrayList<>();
    try (TableReader reader = Tables.read(folder.storage(), folder.path(table))) {
      while (reader.next()) {
        rows.add(reader.columns().stream().map(column -> cell(reader, column)).toList());
      }
    }
    assertThat(rows).isNotEmpty();
    return rows;
  }

  void assertSameSimulation(String controller, String location, String reference) {
    for (String name : List.of("agents", "stats", "density")) {
      String table = "simulations/" + controller + "/" + name;
      assertThat(rows(location, table)).as(table).isEqualTo(rows(reference, table));
    }
  }

  private static Object cell(TableReader reader, Column column) {
    return column.type() == Column.Type.STRING
        ? reader.getString(column.name())
        : reader.getDouble(column.name());
  }
}
