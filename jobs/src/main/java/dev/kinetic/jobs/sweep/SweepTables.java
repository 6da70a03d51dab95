package dev.kinetic.jobs.sweep;

import dev.kinetic.jobs.report.SweepReport.Row;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Estimate;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Writes a sweep's costs and observables: their means over the seeds, and each run's own.
 *
 * @param keys the varied keys other than the seed
 */
record SweepTables(ResolvedKeys settings, List<String> keys, List<Run> runs) implements Stage {

  /**
   * One simulation.
   *
   * @param network the folder of the network that it ran, if it needs one
   */
  record Run(
      Combination combination,
      String controller,
      SharedStages.Placed simulation,
      Optional<String> network) {
    double result(String name) {
      return simulation.manifest().details().path(name).asDouble(Double.NaN);
    }

    Map<String, Double> observables() {
      return Outputs.observables(simulation.manifest());
    }
  }

  @Override
  public String output() {
    return Sweep.OUTPUT;
  }

  @Override
  public List<String> inputs() {
    return runs.stream().map(run -> run.simulation().path()).distinct().toList();
  }

  @Override
  public boolean followsInputs() {
    return true;
  }

  /** A row for each combination of values and each controller. */
  List<Row> rows() {
    Map<List<Object>, List<Run>> groups = new LinkedHashMap<>();
    for (Run run : runs) {
      List<Object> group = List.of(run.combination().values(), run.controller());
      groups.computeIfAbsent(group, first -> new ArrayList<>()).add(run);
    }
    Map<List<String>, Integer> rowsOfNetworks = new HashMap<>();
    groups.values().forEach(group -> rowsOfNetworks.merge(networks(group), 1, Integer::sum));
    rowsOfNetworks.remove(List.<String>of());
    return groups.values().stream()
        .map(group -> overSeeds(group, rowsOfNetworks.getOrDefault(networks(group), 0)))
        .toList();
  }

  private static List<String> networks(List<Run> runs) {
    return runs.stream().flatMap(run -> run.network().stream()).toList();
  }

  @Override
  public void write(StageContext context, Draft draft) {
    List<Row> rows = rows();
    KeyColumns lead = KeyColumns.of(keys, rows.stream().map(Row::values).toList());
    Writer writer = new Writer(context, draft, lead);
    writer.costs(rows);
    writer.runs(runs);
    if (rows.stream().anyMatch(row -> !row.observables().isEmpty())) {
      writer.observables(rows);
      writer.observableRuns(runs);
    }
    draft.detail("keys", keys);
    draft.detail("rows", rows.stream().map(this::asJson).toList());
  }

  private static Row overSeeds(List<Run> runs, int rowsOfNetwork) {
    Run first = runs.get(0);
    Map<String, Estimate> observables = new LinkedHashMap<>();
    for (String name : first.observables().keySet()) {
      observables.put(
          name, estimate(runs, run -> run.observables().getOrDefault(name, Double.NaN)));
    }
    return new Row(
        first.combination().values(),
        first.controller(),
        runs.size(),
        rowsOfNetwork,
        estimate(runs, run -> run.result("cost")),
        estimate(runs, run -> run.result("variance")),
        observables);
  }

  private static Estimate estimate(List<Run> runs, ToDoubleFunction<Run> result) {
    return Estimate.of(runs.stream().mapToDouble(result));
  }

  private Map<String, @Nullable Object> asJson(Row row) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int axis = 0; axis < keys.size(); axis++) {
      values.put(keys.get(axis), row.values().get(axis));
    }
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("values", values);
    json.put("controller", row.controller());
    json.put("seeds", row.seeds());
    json.put("cost", row.cost().mean());
    json.put("cost_lower", finiteOrNull(row.cost().lower()));
    json.put("cost_upper", finiteOrNull(row.cost().upper()));
    json.put("variance", row.variance().mean());
    if (!row.observables().isEmpty()) {
      json.put("observables", each(row.observables(), Estimate::mean));
      json.put("observables_lower", each(row.observables(), Estimate::lower));
      json.put("observables_upper", each(row.observables(), Estimate::upper));
    }
    return json;
  }

  private static Map<String, @Nullable Double> each(
      Map<String, Estimate> estimates, ToDoubleFunction<Estimate> part) {
    Map<String, @Nullable Double> parts = new LinkedHashMap<>();
    estimates.forEach((name, one) -> parts.put(name, finiteOrNull(part.applyAsDouble(one))));
    return parts;
  }

  private static @Nullable Double finiteOrNull(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }

  /** Observables have rows and not columns, so that no user's name can clash with one of ours. */
  private record Writer(StageContext context, Draft draft, KeyColumns lead) {
    void costs(List<Row> rows) {
      write(
          "costs",
          lead.columns().ints("seeds").doubles("cost", "cost_lower", "cost_upper", "variance"),
          table -> {
            for (Row row : rows) {
              put(start(table, row), row.cost()).putDouble(row.variance().mean()).endRow();
            }
          });
    }

    void runs(List<Run> runs) {
      write(
          "runs",
          lead.columns().longs("seed").doubles("cost", "variance").strings("folder"),
          table -> {
            for (Run run : runs) {
              start(table, run).putDouble(run.result("cost")).putDouble(run.result("variance"));
              table.putString(run.simulation().path()).endRow();
            }
          });
    }

    void observables(List<Row> rows) {
      write(
          "observables",
          lead.columns()
              .ints("seeds")
              .strings("observable")
              .doubles("last", "last_lower", "last_upper"),
          table -> {
            for (Row row : rows) {
              row.observables()
                  .forEach((name, last) -> put(start(table, row).putString(name), last).endRow());
            }
          });
    }

    void observableRuns(List<Run> runs) {
      write(
          "observable-runs",
          lead.columns().longs("seed").strings("observable").doubles("last"),
          table -> {
            for (Run run : runs) {
              run.observables()
                  .forEach(
                      (name, last) -> start(table, run).putString(name).putDouble(last).endRow());
            }
          });
    }

    private void write(String name, Column.Builder columns, Consumer<TableWriter> rows) {
      Tables.write(context.storage(), Tables.part(draft.path(name), 0), columns.build(), rows);
    }

    private TableWriter start(TableWriter table, Row row) {
      return lead.start(table, row.values(), row.controller()).putLong(row.seeds());
    }

    private TableWriter start(TableWriter table, Run run) {
      return lead.start(table, run.combination().values(), run.controller())
          .putLong(run.combination().scenario().seed());
    }

    private static TableWriter put(TableWriter table, Estimate estimate) {
      return table
          .putDouble(estimate.mean())
          .putDouble(estimate.lower())
          .putDouble(estimate.upper());
    }
  }
}
