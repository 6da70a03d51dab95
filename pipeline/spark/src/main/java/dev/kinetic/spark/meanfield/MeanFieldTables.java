package dev.kinetic.spark.meanfield;

import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldSolver.Statistics;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.util.List;

/** Writes the tables {@code stats} and {@code density}, one controller after another. */
final class MeanFieldTables implements AutoCloseable {
  private static final int MOST_DENSITIES = 100;

  private static final List<Column> DENSITY =
      Column.list()
          .strings("controller")
          .ints("step")
          .doubles("time", "x", "mass", "density", "control")
          .build();

  private final Grid grid;
  private final int steps;
  private final boolean pricesLength;
  private final TableWriter stats;
  private final TableWriter density;

  MeanFieldTables(Storage storage, Draft draft, Problem problem, Grid grid, int steps) {
    this.grid = grid;
    this.steps = steps;
    pricesLength = problem.objective().l1() > 0;
    List<Column> columns =
        Column.list()
            .strings("controller")
            .ints("step")
            .doubles("time", "mean1", "variance", "running_cost", "cost")
            .doubles(pricesLength ? new String[] {"controlled_share"} : new String[0])
            .doubles(problem.observables().toArray(String[]::new))
            .build();
    stats = Tables.create(storage, Tables.part(draft.path("stats"), 0), columns);
    density = Tables.create(storage, Tables.part(draft.path("density"), 0), DENSITY);
  }

  void add(String controller, Statistics at, double[] masses, double[] control) {
    begin(stats, controller, at).putDouble(at.mean()).putDouble(at.variance());
    stats.putDouble(at.runningCost()).putDouble(at.cost());
    if (pricesLength) {
      stats.putDouble(at.controlledShare());
    }
    at.observables().forEach(stats::putDouble);
    stats.endRow();

    int every = (steps + MOST_DENSITIES - 1) / MOST_DENSITIES;
    if (at.step() % every == 0 || at.step() == steps) {
      for (int node = 0; node < grid.nodes(); node++) {
        begin(density, controller, at).putDouble(grid.node(node)).putDouble(masses[node]);
        density.putDouble(masses[node] / grid.width(node)).putDouble(control[node]).endRow();
      }
    }
  }

  void finish() {
    stats.finish();
    density.finish();
  }

  @Override
  public void close() {
    stats.close();
    density.close();
  }

  private static TableWriter begin(TableWriter table, String controller, Statistics at) {
    return table.putString(controller).putLong(at.step()).putDouble(at.time());
  }
}
