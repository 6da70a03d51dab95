package dev.kinetic.jobs.report;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.store.TableReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the page shows of one controller's simulation.
 *
 * @param finalMean the length of the last mean, which tells where a consensus has formed
 */
record SimulationView(
    String name,
    double seconds,
    long agents,
    Ending ending,
    double finalMean,
    List<Double> time,
    List<Double> variance,
    List<Double> runningCost,
    Map<String, Field> densities,
    Tracks tracks) {

  /** A sample of agents: for each column of the state, its value by frame and then by agent. */
  record Tracks(List<Double> time, Map<String, List<List<Double>>> columns) {}

  private static final int PATHS_ON_A_LINE = 80;

  static SimulationView read(
      String name, double seconds, OutputTables tables, Model model, Resolution resolution) {
    List<Double> time = new ArrayList<>();
    List<Double> variance = new ArrayList<>();
    List<Double> runningCost = new ArrayList<>();
    double[] lastMean = new double[model.shape().dimension()];
    tables.forSomeSteps(
        "stats",
        resolution.points(),
        row -> {
          time.add(Resolution.roundTime(row.getDouble("time")));
          variance.add(Resolution.round(row.getDouble("variance"), 5));
          runningCost.add(Resolution.round(row.getDouble("running_cost"), 5));
          Arrays.setAll(lastMean, axis -> row.getDouble("mean" + (axis + 1)));
        });
    return new SimulationView(
        name,
        seconds,
        tables.countRows("agents"),
        Ending.read(tables, model.cost()),
        Arrays.stream(lastMean).reduce(0, Math::hypot),
        time,
        variance,
        runningCost,
        readDensities(tables, resolution),
        readTracks(tables, model.shape(), resolution));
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

  private static Tracks readTracks(OutputTables tables, Shape shape, Resolution resolution) {
    // Paths on a line need few agents and many times, and a swarm in a plane the opposite.
    boolean isLine = shape.width() == 1;
    int agents = isLine ? Math.min(PATHS_ON_A_LINE, resolution.agents()) : resolution.agents();
    Tracks tracks = new Tracks(new ArrayList<>(), new LinkedHashMap<>());
    for (String column : List.of("x1", "x2", "v1", "v2")) {
      if (shape.columnNames().contains(column)) {
        tracks.columns.put(column, new ArrayList<>());
      }
    }
    tables.forSomeSteps(
        "tracks",
        isLine ? resolution.frames() : resolution.frames() / 3,
        row -> {
          long agent = row.getLong("agent");
          if (agent == 0) {
            tracks.time.add(Resolution.roundTime(row.getDouble("time")));
            tracks.columns.values().forEach(frames -> frames.add(new ArrayList<>()));
          }
          if (agent < agents) {
            tracks.columns.forEach(
                (column, frames) -> frames.get(frames.size() - 1).add(row.getDouble(column)));
          }
        });
    tracks.columns.values().forEach(frames -> frames.replaceAll(Resolution::roundToSpread));
    return tracks;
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
