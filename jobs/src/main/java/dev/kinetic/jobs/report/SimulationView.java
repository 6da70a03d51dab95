package dev.kinetic.jobs.report;

import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Standings;
import dev.kinetic.jobs.results.Yardstick;
import dev.kinetic.spark.store.TableReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one controller's simulation.
 *
 * @param conditions equal for simulations whose costs can be compared
 * @param gap how far the cost lies above the yardstick, if there is one for these conditions
 * @param curves columns of {@code stats} over {@code time}
 * @param observables the last value of each
 */
record SimulationView(
    String name,
    double seconds,
    long agents,
    double cost,
    int conditions,
    Yardstick.@Nullable Gap gap,
    Ending ending,
    List<Double> time,
    Map<String, List<Double>> curves,
    Map<String, Double> observables,
    Map<String, Field> densities,
    Tracks tracks) {

  static SimulationView read(
      Standings.Entry entry,
      Standings standings,
      OutputTables tables,
      Problem problem,
      Resolution resolution) {
    Map<String, Double> observables = Outputs.observables(entry.manifest());
    List<String> columns = new ArrayList<>(List.of("variance", "running_cost", "controlled_share"));
    columns.addAll(observables.keySet());
    List<Double> time = new ArrayList<>();
    Map<String, List<Double>> curves = new LinkedHashMap<>();
    tables.forSomeSteps(
        "stats",
        resolution.points(),
        row -> {
          time.add(Resolution.roundTime(row.getDouble("time")));
          for (String column : columns) {
            if (row.has(column)) {
              curves
                  .computeIfAbsent(column, key -> new ArrayList<>())
                  .add(Resolution.round(row.getDouble(column), 5));
            }
          }
        });
    return new SimulationView(
        entry.name(),
        entry.manifest().seconds(),
        entry.manifest().details().path("agents").asLong(),
        entry.cost(),
        standings.entries().indexOf(standings.ranking(entry.conditions()).get(0)),
        standings.yardstick(entry).map(yardstick -> yardstick.gap(entry)).orElse(null),
        Ending.read(tables, problem.objective(), problem.shape().dimension()),
        time,
        curves,
        observables,
        readDensities(tables, resolution),
        Tracks.read(tables, problem.shape(), resolution));
  }

  private static Map<String, Field> readDensities(OutputTables tables, Resolution resolution) {
    Map<String, Field> fields = new LinkedHashMap<>();
    Histogram histogram = new Histogram();
    tables.forSomeSteps(
        "density",
        resolution.frames(),
        row -> {
          histogram.add(row);
          if (row.getDouble("upper") == Double.POSITIVE_INFINITY) {
            Field field = fields.computeIfAbsent(row.getString("quantity"), key -> Field.empty());
            histogram.moveTo(field, row.getDouble("time"), resolution.bins());
          }
        });
    return fields;
  }

  /** Gathers the rows of one histogram, which run from the bin at −∞ to the one at +∞. */
  private static final class Histogram {
    private final List<Double> densities = new ArrayList<>();
    private double lower;
    private double upper;
    private double inside;
    private double outside;

    void add(TableReader row) {
      if (row.getDouble("lower") == Double.NEGATIVE_INFINITY) {
        lower = row.getDouble("upper");
        outside += row.getDouble("count");
      } else if (row.getDouble("upper") == Double.POSITIVE_INFINITY) {
        upper = row.getDouble("lower");
        outside += row.getDouble("count");
      } else {
        densities.add(row.getDouble("density"));
        inside += row.getDouble("count");
      }
    }

    void moveTo(Field field, double time, int mostBins) {
      double width = (upper - lower) / densities.size();
      field.add(time, lower, width, densities, outside / (inside + outside), mostBins);
      densities.clear();
      inside = 0;
      outside = 0;
    }
  }
}
