package dev.kinetic.jobs.report;

import java.util.ArrayList;
import java.util.List;

/** The learning curve of the candidate that became a network, in percent of relative error. */
record NetworkView(
    String name, Winner winner, List<Long> epoch, List<Double> training, List<Double> validation) {

  /** The first row of the network's ranking. */
  record Winner(long candidate, String layers, long parameters, int epochs, long bestEpoch) {}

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
                    (int) row.getLong("epochs"),
                    row.getLong("best_epoch"))));
    Winner winner = ranking.get(0);
    int every = 1 + winner.epochs / resolution.points();
    NetworkView view =
        new NetworkView(name, winner, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    tables.forEachRow(
        "curve",
        row -> {
          long epoch = row.getLong("epoch");
          boolean isShown = (epoch - 1) % every == 0 || epoch == winner.bestEpoch;
          if (row.getLong("candidate") == winner.candidate && isShown) {
            view.epoch.add(epoch);
            view.training.add(Resolution.round(row.getDouble("train_mre_percent"), 4));
            view.validation.add(Resolution.round(row.getDouble("validation_mre_percent"), 4));
          }
        });
    return view;
  }
}
