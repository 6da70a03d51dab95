package dev.kinetic.jobs.report;

import dev.kinetic.spark.store.Release;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** Writes the {@code report.html} of a sweep. */
public final class SweepReport {
  private static final List<String> SCRIPTS =
      List.of("page.js", "numbers.js", "charts.js", "results.js", "sweep.js");

  private SweepReport() {}

  /**
   * One controller's results for one combination of values, over its seeds.
   *
   * @param values one for each varied key
   * @param lower the start of the mean cost's 95% confidence interval, or NaN for one seed
   * @param upper its end
   */
  public record Row(
      List<String> values,
      String controller,
      int seeds,
      double meanCost,
      double lower,
      double upper,
      double meanVariance) {}

  private record Data(
      String title,
      String version,
      List<String> answer,
      List<String> facts,
      List<String> networkNames,
      List<String> keys,
      List<Row> rows) {}

  /** Writes the page and returns its path. The varied keys leave out the seed. */
  public static Path write(
      RunFolder folder, String title, List<String> variedKeys, List<Row> rows) {
    List<String> controllers = rows.stream().map(Row::controller).distinct().toList();
    List<String> facts =
        List.of(
            "sweep over " + (variedKeys.isEmpty() ? "seeds" : Words.list(variedKeys)),
            Words.count(rows.stream().map(Row::values).distinct().count(), "combination"),
            Words.count(rows.stream().mapToInt(Row::seeds).max().orElse(0), "seed"),
            Words.count(controllers.size(), "controller"));
    List<String> networks =
        controllers.stream().filter(name -> !name.equals("none") && !name.equals("exact")).toList();
    Data data =
        new Data(
            title, Release.version(), answer(variedKeys, rows), facts, networks, variedKeys, rows);
    return folder.write(Page.FILE, Page.render(data, SCRIPTS));
  }

  /** A sentence for each controller, with exact first and none last. */
  private static List<String> answer(List<String> keys, List<Row> rows) {
    List<String> sentences = new ArrayList<>();
    rows.stream()
        .map(Row::controller)
        .distinct()
        .sorted(
            Comparator.comparing(name -> name.equals("exact") ? 0 : name.equals("none") ? 2 : 1))
        .forEach(name -> sentences.add(ofController(name, keys, rows)));
    return sentences.isEmpty() ? List.of("The sweep simulated no controller.") : sentences;
  }

  private static String ofController(String name, List<String> keys, List<Row> rows) {
    List<Row> byCost =
        rows.stream()
            .filter(row -> row.controller().equals(name))
            .sorted(Comparator.comparingDouble(Row::meanCost))
            .toList();
    Row least = byCost.get(0);
    Row most = byCost.get(byCost.size() - 1);
    String subject = name.equals("none") ? "Without control" : "Under " + name;
    if (least.meanCost() == most.meanCost()) {
      String everywhere = byCost.size() > 1 ? " in every combination." : ".";
      return subject + " the cost is " + Words.number(least.meanCost(), 4) + everywhere;
    }
    return subject
        + " the cost runs from "
        + describe(least, keys)
        + " to "
        + describe(most, keys)
        + ".";
  }

  private static String describe(Row row, List<String> keys) {
    List<String> settings =
        IntStream.range(0, keys.size())
            .mapToObj(i -> keys.get(i) + " = " + row.values().get(i))
            .toList();
    return Words.number(row.meanCost(), 4) + " (" + String.join(", ", settings) + ")";
  }
}
