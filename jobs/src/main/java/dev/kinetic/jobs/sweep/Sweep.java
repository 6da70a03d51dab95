package dev.kinetic.jobs.sweep;

import com.typesafe.config.ConfigUtil;
import dev.kinetic.core.InputException;
import dev.kinetic.jobs.report.SweepReport;
import dev.kinetic.jobs.report.SweepReport.Row;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Standings;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.Manifest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;

/** Simulates a scenario for every combination of some keys' values, and tabulates the results. */
public final class Sweep {
  /** The output that holds the tables. */
  public static final String OUTPUT = "sweep";

  static final int MAX_RUNS = 10_000;

  private final List<Axis> axes;
  private final List<Combination> combinations;

  /** The manifest of the tables, the report's page, and what comparing controllers warns of. */
  public record Result(Manifest tables, Path report, List<String> warnings) {}

  /** Checks every combination of these {@code key=a,b,c}. */
  public Sweep(ScenarioFile file, List<String> variations) {
    axes = variations.stream().map(Axis::parse).toList();
    if (axes.stream().map(Axis::key).distinct().count() < axes.size()) {
      throw new InputException("--vary names a key twice; list all its values in one option");
    }
    combinations = Combination.all(file, axes);
    if (combinations.stream()
        .anyMatch(one -> one.scenario().simulation().controllers().isEmpty())) {
      throw new InputException("simulation.controllers is empty, so there is no cost to compare");
    }
  }

  /** A {@code key=a,b,c} in which the folders of stored networks have their names on a cluster. */
  public static String withNetworksAt(String variation, UnaryOperator<String> rename) {
    Axis axis = Axis.parse(variation);
    if (!axis.key().matches("controllers\\..*\\.from")) {
      return variation;
    }
    return axis.values().stream()
        .map(value -> ConfigUtil.quoteString(rename.apply(value.replaceAll("^\"|\"$", ""))))
        .collect(Collectors.joining(",", axis.key() + "=", ""));
  }

  /** The scenario's name. */
  public String name() {
    return combinations.get(0).scenario().name();
  }

  /** The doubts about how the scenario and the varied values were typed. */
  public List<String> warnings() {
    return combinations.stream()
        .flatMap(one -> one.scenario().warnings().stream())
        .distinct()
        .toList();
  }

  /** Runs whatever the context's folder does not hold yet. */
  public Result run(StageContext context, OnChange onChange, Map<String, String> sparkSettings) {
    List<List<Stage>> plans =
        combinations.stream()
            .map(one -> new Workflow(one.scenario(), context.folder(), sparkSettings).costs())
            .toList();
    StageRunner runner = new StageRunner(context, onChange);
    List<String> keys = axes.stream().filter(axis -> !axis.isSeed()).map(Axis::key).toList();
    ResolvedKeys settings = settings();
    boolean differs =
        context
            .folder()
            .manifest(OUTPUT)
            .filter(old -> !old.changedKeys(settings).isEmpty())
            .isPresent();
    if (differs && onChange == OnChange.REFUSE) {
      // The runner refuses, and names the keys, now rather than after all the simulations.
      runner.runAll(List.of(new SweepTables(settings, keys, List.of())));
    }

    SharedStages stages = new SharedStages(context, onChange);
    List<SweepTables.Run> runs = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int index = 0; index < plans.size(); index++) {
      Combination combination = combinations.get(index);
      context
          .progress()
          .say("run " + (index + 1) + " of " + plans.size() + ": " + combination.label());
      Map<String, SharedStages.Placed> outputs = simulate(stages, combination, plans.get(index));
      for (String name : combination.scenario().simulation().controllers()) {
        SharedStages.Placed simulation = outputs.get(Outputs.SIMULATIONS + "/" + name);
        Optional<String> network =
            Optional.ofNullable(outputs.get(Outputs.NETWORKS + "/" + name))
                .map(SharedStages.Placed::path);
        runs.add(
            new SweepTables.Run(combination, name, Objects.requireNonNull(simulation), network));
      }
      Standings standings =
          new Standings(outputs.values().stream().map(SharedStages.Placed::manifest).toList());
      standings
          .warnings(standings.entries())
          .forEach(warning -> warnings.add("with " + combination.label() + ": " + warning));
    }
    SweepTables tables = new SweepTables(settings, keys, runs);
    Manifest manifest = runner.run(tables);
    List<Scenario> scenarios = combinations.stream().map(Combination::scenario).toList();
    List<Row> rows = tables.rows();
    IntStream.range(0, keys.size())
        .filter(key -> changesNothing(key, rows))
        .forEach(
            key ->
                warnings.add(
                    "every value of "
                        + keys.get(key)
                        + " gives the same results to the last digit; check that the simulations use it"));
    List<String> all = Stream.concat(warnings().stream(), warnings.stream()).toList();
    Path report = new SweepReport(keys, rows).write(context.folder(), scenarios, settings, all);
    return new Result(manifest, report, warnings);
  }

  /** Equal rows read as a finding, but mostly come of a key that never reaches a simulation. */
  private static boolean changesNothing(int key, List<Row> rows) {
    Map<List<String>, List<Row>> byOtherKeys = new HashMap<>();
    for (Row row : rows) {
      List<String> others = new ArrayList<>(row.values());
      others.set(key, row.controller());
      byOtherKeys.computeIfAbsent(others, first -> new ArrayList<>()).add(row);
    }
    return byOtherKeys.size() < rows.size()
        && byOtherKeys.values().stream()
            .allMatch(
                alike ->
                    alike.stream()
                            .map(row -> List.of(row.cost(), row.variance(), row.observables()))
                            .distinct()
                            .count()
                        == 1);
  }

  private static Map<String, SharedStages.Placed> simulate(
      SharedStages stages, Combination combination, List<Stage> plan) {
    try {
      return stages.run(plan);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      InputException fault = ExceptionUtils.throwableOfType(e, InputException.class);
      if (fault == null) {
        throw e;
      }
      throw new InputException("with " + combination.label() + ": " + fault.getMessage(), e);
    }
  }

  /** The keys that all runs share, and the values of each varied one. */
  private ResolvedKeys settings() {
    Map<String, String> shared = new TreeMap<>(combinations.get(0).scenario().keys().values());
    for (Combination combination : combinations) {
      shared.entrySet().retainAll(combination.scenario().keys().values().entrySet());
    }
    for (int index = 0; index < axes.size(); index++) {
      Axis axis = axes.get(index);
      String typed = axis.key() + "=" + String.join(",", axis.values());
      shared.put("vary." + (index + 1), ConfigUtil.quoteString(typed));
    }
    return new ResolvedKeys(shared);
  }
}
