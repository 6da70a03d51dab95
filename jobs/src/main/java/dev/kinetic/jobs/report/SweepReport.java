package dev.kinetic.jobs.report;

import dev.kinetic.jobs.results.ControllerLabel;
import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Estimate;
import dev.kinetic.spark.store.Release;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * The {@code report.html} of a sweep.
 *
 * @param keys the varied ones, without the seed
 */
public record SweepReport(List<String> keys, List<SweepReport.Row> rows) {
  private static final List<String> SCRIPTS = List.of("sweep.js");
  private static final int LONGEST_LIST = 80;
  private static final int MOST_OBSERVABLES_TOLD = 3;

  /**
   * One controller's results for one combination of values, over its seeds.
   *
   * @param values one for each varied key
   * @param rowsOfNetwork how many rows run the very networks of this one, or 0 if it needs none
   * @param variance the last one of the driven state
   * @param observables their last values
   */
  public record Row(
      List<String> values,
      String controller,
      int seeds,
      int rowsOfNetwork,
      Estimate cost,
      Estimate variance,
      Map<String, Estimate> observables) {}

  private record Data(
      String title,
      String version,
      List<String> answer,
      List<String> facts,
      Aim aim,
      List<ControllerLabel> controllers,
      List<String> keys,
      List<Row> rows,
      List<String> warnings,
      int order,
      Map<String, String> settings) {}

  /**
   * Writes the page of these runs and returns its path.
   *
   * @param settings the keys that all runs share, and under {@code vary} the others as they were
   *     typed
   */
  public Path write(
      RunFolder folder, List<Scenario> runs, ResolvedKeys settings, List<String> warnings) {
    Map<String, ControllerLabel> labels = new LinkedHashMap<>();
    for (Scenario run : runs) {
      for (String name : run.simulation().controllers()) {
        labels.putIfAbsent(name, ControllerLabel.of(name, run.keys()));
      }
    }
    List<ControllerLabel> controllers = List.copyOf(labels.values());
    List<Aim> aims = runs.stream().map(run -> Aim.of(run, List.of())).toList();
    Aim aim =
        new Aim(
            aims.stream().anyMatch(Aim::hasCost), aims.stream().anyMatch(Aim::hasMoments), null);
    Facts shared = new Facts(settings, aim);
    List<String> facts = new ArrayList<>();
    for (int key = 0; key < keys.size(); key++) {
      facts.add("varied: " + keys.get(key) + " = " + valuesOf(key));
    }
    facts.add(Words.count(rows.stream().mapToInt(Row::seeds).max().orElse(0), "seed"));
    facts.addAll(shared.ofSweep());
    int order = Integer.parseInt(settings.values().getOrDefault("model.order", "0"));
    List<String> answer = answer(aim, controllers);
    String title = runs.get(0).name();
    Data data =
        new Data(
            title,
            Release.version(),
            answer,
            facts,
            aim,
            controllers,
            keys,
            rows,
            warnings,
            order,
            shared.settings());
    return folder.write(Page.FILE, Page.render(data, SCRIPTS));
  }

  private String valuesOf(int key) {
    List<String> values = rows.stream().map(row -> row.values.get(key)).distinct().toList();
    return Words.shortened(String.join(", ", values), LONGEST_LIST);
  }

  /** Each controller's cost, the cheapest first, and then the observables under that one. */
  private List<String> answer(Aim aim, List<ControllerLabel> controllers) {
    List<ControllerLabel> ranking =
        controllers.stream().sorted(Comparator.comparingDouble(this::meanCost)).toList();
    List<String> sentences = new ArrayList<>();
    if (aim.hasCost()) {
      ranking.forEach(each -> sentences.add(range(each, "the cost", row -> row.cost.mean())));
    }
    ControllerLabel best = ranking.get(0);
    rowsOf(best).stream()
        .flatMap(row -> row.observables.keySet().stream())
        .distinct()
        .limit(MOST_OBSERVABLES_TOLD)
        .forEach(name -> sentences.add(range(best, "the last " + name, row -> last(row, name))));
    if (sentences.isEmpty()) {
      sentences.add(range(best, "the final variance", row -> row.variance.mean()));
    }
    return sentences;
  }

  private String range(ControllerLabel controller, String quantity, ToDoubleFunction<Row> value) {
    List<Row> sorted =
        rowsOf(controller).stream()
            .filter(row -> Double.isFinite(value.applyAsDouble(row)))
            .sorted(Comparator.comparingDouble(value))
            .toList();
    String subject =
        (controller.role() == Role.UNCONTROLLED
                ? "Without control "
                : "Under " + controller.description() + " ")
            + quantity;
    if (sorted.isEmpty()) {
      return subject + " is not finite.";
    }
    Row least = sorted.get(0);
    Row most = sorted.get(sorted.size() - 1);
    if (value.applyAsDouble(least) == value.applyAsDouble(most)) {
      String everywhere = sorted.size() > 1 ? " in every combination." : ".";
      return subject + " is " + Words.number(value.applyAsDouble(least), 4) + everywhere;
    }
    return subject + " runs from " + describe(least, value) + " to " + describe(most, value) + ".";
  }

  private String describe(Row row, ToDoubleFunction<Row> value) {
    List<String> settings =
        IntStream.range(0, keys.size())
            .mapToObj(i -> keys.get(i) + " = " + row.values.get(i))
            .toList();
    return Words.number(value.applyAsDouble(row), 4) + " (" + String.join(", ", settings) + ")";
  }

  private static double last(Row row, String observable) {
    Estimate estimate = row.observables.get(observable);
    return estimate == null ? Double.NaN : estimate.mean();
  }

  private double meanCost(ControllerLabel controller) {
    return rowsOf(controller).stream().mapToDouble(row -> row.cost.mean()).average().orElseThrow();
  }

  private List<Row> rowsOf(ControllerLabel controller) {
    return rows.stream().filter(row -> row.controller.equals(controller.name())).toList();
  }
}
