package dev.kinetic.jobs.sweep;

import dev.kinetic.jobs.report.SweepReport.Row;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Writes a sweep's costs: their means over the seeds, and each run's own.
 *
 * @param keys the varied keys other than the seed
 */
record CostTables(ResolvedKeys settings, List<String> keys, List<Run> runs) implements Stage {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** One simulation. */
  record Run(Combination combination, String controller, SharedStages.Placed simulation) {
    double result(String name) {
      return simulation.manifest().details().path(name).asDouble(Double.NaN);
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
    return groups.values().stream().map(CostTables::overSeeds).toList();
  }

  @Override
  public void write(StageContext context, Draft draft) {
    List<Row> rows = rows();
    List<Boolean> numeric = new ArrayList<>();
    for (int axis = 0; axis < keys.size(); axis++) {
      int at = axis;
      numeric.add(rows.stream().allMatch(row -> NUMBER.matcher(row.values().get(at)).matches()));
    }
    Tables.write(
        context.storage(),
        Tables.part(draft.path("costs"), 0),
        columns(numeric)
            .ints("seeds")
            .doubles("cost", "cost_lower", "cost_upper", "variance")
            .build(),
        table -> {
          for (Row row : rows) {
            start(table, numeric, row.values(), row.controller()).putLong(row.seeds());
            table.putDouble(row.meanCost()).putDouble(row.lower()).putDouble(row.upper());
            table.putDouble(row.meanVariance()).endRow();
          }
        });
    Tables.write(
        context.storage(),
        Tables.part(draft.path("runs"), 0),
        columns(numeric).longs("seed").doubles("cost", "variance").strings("folder").build(),
        table -> {
          for (Run run : runs) {
            start(table, numeric, run.combination().values(), run.controller());
            table.putLong(run.combination().scenario().seed());
            table.putDouble(run.result("cost")).putDouble(run.result("variance"));
            table.putString(run.simulation().path()).endRow();
          }
        });
    draft.detail("keys", keys);
    draft.detail("rows", rows.stream().map(this::asJson).toList());
  }

  /** The mean cost, and its 95% confidence interval from Student's t. */
  private static Row overSeeds(List<Run> runs) {
    SummaryStatistics cost = new SummaryStatistics();
    SummaryStatistics variance = new SummaryStatistics();
    for (Run run : runs) {
      cost.addValue(run.result("cost"));
      variance.addValue(run.result("variance"));
    }
    int seeds = runs.size();
    double margin =
        seeds == 1
            ? Double.NaN
            : new TDistribution(seeds - 1.0).inverseCumulativeProbability(0.975)
                * Math.sqrt(cost.getVariance() / seeds);
    return new Row(
        runs.get(0).combination().values(),
        runs.get(0).controller(),
        seeds,
        cost.getMean(),
        cost.getMean() - margin,
        cost.getMean() + margin,
        variance.getMean());
  }

  private Column.Builder columns(List<Boolean> numeric) {
    Column.Builder columns = Column.list();
    for (int axis = 1; axis <= keys.size(); axis++) {
      columns = columns.strings("key" + axis);
    }
    for (int axis = 1; axis <= keys.size(); axis++) {
      columns =
          numeric.get(axis - 1) ? columns.doubles("value" + axis) : columns.strings("value" + axis);
    }
    return columns.strings("controller");
  }

  private TableWriter start(
      TableWriter table, List<Boolean> numeric, List<String> values, String controller) {
    keys.forEach(table::putString);
    for (int axis = 0; axis < keys.size(); axis++) {
      if (numeric.get(axis)) {
        table.putDouble(Double.parseDouble(values.get(axis)));
      } else {
        table.putString(values.get(axis));
      }
    }
    return table.putString(controller);
  }

  private Map<String, Object> asJson(Row row) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int axis = 0; axis < keys.size(); axis++) {
      values.put(keys.get(axis), row.values().get(axis));
    }
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("values", values);
    json.put("controller", row.controller());
    json.put("seeds", row.seeds());
    json.put("cost", row.meanCost());
    json.put("cost_lower", row.seeds() > 1 ? row.lower() : null);
    json.put("cost_upper", row.seeds() > 1 ? row.upper() : null);
    json.put("variance", row.meanVariance());
    return json;
  }
}
