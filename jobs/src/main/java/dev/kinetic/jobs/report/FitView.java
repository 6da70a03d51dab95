package dev.kinetic.jobs.report;

import java.util.ArrayList;
import java.util.List;

/** A network's row of the table of fit. The errors are mean relative errors in percent. */
record FitView(
    String name,
    String learns,
    double r2,
    double mse,
    double error,
    double linearError,
    double costRatio,
    double divergedShare) {

  static List<FitView> read(OutputTables tables) {
    List<FitView> rows = new ArrayList<>();
    tables.forEachRow(
        "",
        row ->
            rows.add(
                new FitView(
                    row.getString("network"),
                    row.getString("learns"),
                    row.getDouble("r2"),
                    row.getDouble("mse"),
                    row.getDouble("mre_percent"),
                    row.getDouble("linear_mre_percent"),
                    row.getDouble("cost_ratio"),
                    row.getDouble("diverged_share"))));
    return rows;
  }
}
