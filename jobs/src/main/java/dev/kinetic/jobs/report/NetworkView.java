package dev.kinetic.jobs.report;

import dev.kinetic.spark.store.TableReader;
import java.util.ArrayList;
import java.util.List;

/**
 * The learning curve of the candidate that became a network: the cost for a policy, and else the
 * relative error in percent.
 */
record NetworkView(String name, Winner winner, List<Point> curve) {
  record Point(long epoch, double training, double validation) {}

  /** The first row of the network's ranking. */
  record Winner(long candidate, String layers, long parameters, long bestEpoch) {}

  static NetworkView read(String name, OutputTables tables, Resolution resolution) {
    Winner winner = winner(tables);
    List<Point> curve = new ArrayList<>();
    tables.forEachRow(
        "curve",
        row -> {
          if (row.getLong("candidate") == winner.candidate) {
            String score = row.has("train_cost") ? "cost" : "mre_percent";
            curve.add(
                new Point(
                    row.getLong("epoch"),
                    Resolution.round(row.getDouble("train_" + score), 5),
                    Resolution.round(row.getDouble("validation_" + score), 5)));
          }
        });
    List<Point> shown =
        Resolution.pick(curve.size(), resolution.points()).stream()
            .sorted()
            .map(curve::get)
            .toList();
    return new NetworkView(name, winner, shown);
  }

  private static Winner winner(OutputTables tables) {
    try (TableReader row = tables.open("ranking")) {
      row.next();
      return new Winner(
          row.getLong("candidate"),
          row.getString("layers"),
          row.getLong("parameters"),
          row.getLong("best_epoch"));
    }
  }
}
