package dev.kinetic.jobs.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.results.Outputs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What the page shows of one controller's mean-field solution. */
record MeanFieldView(
    String name,
    double cost,
    Map<String, Double> observables,
    List<Double> time,
    List<Double> runningCost,
    Field density,
    Field control) {

  /** Masses under this are drawn as none, which keeps the tails' many digits out of the page. */
  private static final double VISIBLE_MASS = 1e-7;

  /** Reads every controller's solution. */
  static List<MeanFieldView> read(OutputTables tables, Resolution resolution) {
    JsonNode details = tables.manifest().details();
    Map<String, MeanFieldView> views = new LinkedHashMap<>();
    tables.forSomeSteps(
        "stats",
        resolution.points(),
        row -> {
          MeanFieldView view =
              views.computeIfAbsent(row.getString("controller"), name -> empty(name, details));
          view.time.add(Resolution.roundTime(row.getDouble("time")));
          view.runningCost.add(Resolution.round(row.getDouble("running_cost"), 5));
        });

    double lower = details.path("range").path(0).asDouble();
    double upper = details.path("range").path(1).asDouble();
    List<Double> densities = new ArrayList<>();
    List<Double> controls = new ArrayList<>();
    tables.forSomeSteps(
        "density",
        resolution.frames(),
        row -> {
          densities.add(row.getDouble("mass") < VISIBLE_MASS ? 0 : row.getDouble("density"));
          controls.add(row.getDouble("control"));
          if (row.getDouble("x") == upper) {
            MeanFieldView view = Objects.requireNonNull(views.get(row.getString("controller")));
            double time = row.getDouble("time");
            double spacing = (upper - lower) / (densities.size() - 1);
            double from = lower - spacing / 2;
            view.density.add(time, from, spacing, densities, 0, resolution.bins());
            view.control.add(time, from, spacing, controls, 0, resolution.bins() / 2);
            densities.clear();
            controls.clear();
          }
        });
    return List.copyOf(views.values());
  }

  private static MeanFieldView empty(String name, JsonNode details) {
    double cost = details.path("costs").path(name).asDouble();
    Map<String, Double> observables = Outputs.numbers(details.path("observables").path(name));
    return new MeanFieldView(
        name,
        cost,
        observables,
        new ArrayList<>(),
        new ArrayList<>(),
        Field.empty(),
        Field.empty());
  }
}
