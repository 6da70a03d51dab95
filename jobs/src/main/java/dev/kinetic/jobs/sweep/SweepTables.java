package dev.kinetic.jobs.sweep;

import dev.kinetic.jobs.report.SweepReport.Row;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Estimate;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.NamedRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a sweep's costs and observables: their means over the seeds, and each run's own.
 *
 * @param keys the varied keys other than the seed
 */
record SweepTables(ResolvedKeys settings, List<String> keys, List<Run> runs)
    implements Stage.Derived {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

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
    Lead lead =
        new Lead(draft, keys, IntStream.range(0, keys.size()).mapToObj(this::isNumeric).toList());
    // Observables have rows and not columns, so that no user's name can clash with one of ours.
    for (Row row : rows) {
      put(lead.of("costs", row), "cost", row.cost())
          .put("variance", row.variance().mean())
          .endRow();
      for (var last : row.observables().entrySet()) {
        NamedRows table = lead.of("observables", row).put("observable", last.getKey());
        put(table, "last", last.getValue()).endRow();
      }
    }
    for (Run run : runs) {
      NamedRows own = lead.of("runs", run).put("cost", run.result("cost"));
      own.put("variance", run.result("variance")).put("folder", run.simulation().path()).endRow();
      for (var last : run.observables().entrySet()) {
        NamedRows table = lead.of("observable-runs", run).put("observable", last.getKey());
        table.put("last", last.getValue()).endRow();
      }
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

  /** Whether all values of a varied key are numbers. */
  private boolean isNumeric(int key) {
    return runs.stream()
        .allMatch(run -> NUMBER.matcher(run.combination().values().get(key)).matches());
  }

  private static NamedRows put(NamedRows row, String name, Estimate estimate) {
    row.put(name, estimate.mean());
    return row.put(name + "_lower", estimate.lower()).put(name + "_upper", estimate.upper());
  }

  /** Starts a row of each table alike: the varied keys, their values, and the controller. */
  private record Lead(Draft draft, List<String> keys, List<Boolean> numeric) {
    NamedRows of(String table, Row row) {
      return of(table, row.values(), row.controller()).put("seeds", row.seeds());
    }

    NamedRows of(String table, Run run) {
      long seed = run.combination().scenario().seed();
      return of(table, run.combination().values(), run.controller()).put("seed", seed);
    }

    private NamedRows of(String table, List<String> values, String controller) {
      NamedRows row = draft.table(table).numbered("key", keys);
      for (int key = 0; key < keys.size(); key++) {
        String value = values.get(key);
        row.put("value" + (key + 1), numeric.get(key) ? Double.valueOf(value) : value);
      }
      return row.put("controller", controller);
    }
  }
}
