package dev.kinetic.jobs.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * The controllers across the uncertain ranges.
 *
 * @param parameters each one's value in every draw
 */
record RobustnessView(long agents, List<Parameter> parameters, List<Costs> controllers) {
  record Parameter(String name, List<Double> values) {}

  /** The mean and the worst are infinite if a draw diverged, as is that draw's cost. */
  record Costs(
      String name, double mean, double worst, Map<String, Double> worstAt, List<Double> costs) {}

  static RobustnessView read(OutputTables tables) {
    JsonNode details = tables.manifest().details();
    Map<String, Costs> controllers = new LinkedHashMap<>();
    for (var controller : details.path("controllers").properties()) {
      JsonNode summary = controller.getValue();
      controllers.put(
          controller.getKey(),
          new Costs(
              controller.getKey(),
              summary.path("mean").asDouble(Double.POSITIVE_INFINITY),
              summary.path("worst").asDouble(Double.POSITIVE_INFINITY),
              Outputs.numbers(summary.path("worst_at")),
              new ArrayList<>()));
    }
    Costs first = controllers.values().iterator().next();
    List<Parameter> parameters =
        first.worstAt.keySet().stream()
            .sorted()
            .map(name -> new Parameter(name, new ArrayList<>()))
            .toList();
    tables.forEachRow(
        "",
        row -> {
          Costs own = Objects.requireNonNull(controllers.get(row.getString("controller")));
          own.costs.add(row.getDouble("cost"));
          for (int index = 0; own.name.equals(first.name) && index < parameters.size(); index++) {
            parameters.get(index).values.add(row.getDouble("value" + (index + 1)));
          }
        });
    long agents = details.path("agents").asLong();
    return new RobustnessView(agents, parameters, List.copyOf(controllers.values()));
  }

  /** Which controller holds best. */
  String finding() {
    String across =
        "Across the ranges of " + Words.brief(parameters.stream().map(Parameter::name).toList());
    Costs onAverage = least(Costs::mean);
    Costs atWorst = least(Costs::worst);
    if (Double.isInfinite(onAverage.mean)) {
      return across + ", every controller diverges somewhere.";
    }
    String worst = Words.number(onAverage.worst, 4);
    String text =
        "%s, %s %scosts %s on average and %s at worst."
            .formatted(
                across,
                onAverage.name,
                controllers.size() > 1 ? "does best: it " : "",
                Words.number(onAverage.mean, 4),
                worst);
    String lowest = Words.number(atWorst.worst, 4);
    return lowest.equals(worst)
        ? text
        : text + " The lowest worst cost is that of " + atWorst.name + ", " + lowest + ".";
  }

  private Costs least(ToDoubleFunction<Costs> figure) {
    return controllers.stream().min(Comparator.comparingDouble(figure)).orElseThrow();
  }
}
