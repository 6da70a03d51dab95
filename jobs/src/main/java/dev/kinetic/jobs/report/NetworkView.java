package dev.kinetic.jobs.report;

import java.util.ArrayList;
import java.util.List;

/** The learning curve of the candidate that became a network, in percent of relative error. */
record NetworkView(String name, Winner winner, List<Point> curve) {
  record Point(long epoch, double training, double validation) {}

  /** The first row of the network's ranking. */
  record Winner(long candidate, String layers, long parameters, long bestEpoch) {}

  static NetworkView read(String name, OutputTables tables, Resolution resolution) {
    List<Winner> ranking = new ArrayList<>();
    tables.forEachRow(
        "ranking",
        row ->
            ranking.add(
                new Winner(
                    row.getLong("candidate"),
                    row.getString("layers"),
                    row.getLong("parameters"),
                    row.getLong("best_epoch"))));
    Winner winner = ranking.get(0);
    List<Point> curve = new ArrayList<>();
    tables.forEachRow(
        "curve",
        row -> {
          if (row.getLong("candidate") == winner.candidate) {
            curve.add(
                new Point(
                    row.getLong("epoch"),
                    Resolution.round(row.getDouble("train_mre_percent"), 4),
                    Resolution.round(row.getDouble("validation_mre_percent"), 4)));
          }
        });
    List<Point> shown =
        Resolution.pick(curve.size(), resolution.points()).stream()
            .sorted()
            .map(curve::get)
            .toList();
    return new NetworkView(name, winner, shown);
  }
}
