package dev.kinetic.jobs.sweep;

import com.typesafe.config.ConfigUtil;
import dev.kinetic.core.InputException;
import dev.kinetic.jobs.report.SweepReport;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;

/** Simulates a scenario for every combination of some keys' values, and tabulates the costs. */
public final class Sweep {
  /** The output that holds the tables. */
  public static final String OUTPUT = "sweep";

  static final int MAX_RUNS = 10_000;

  private final List<Axis> axes;
  private final List<Combination> combinations;

  /** The manifest of the tables, and the report's page. */
  public record Result(Manifest tables, Path report) {}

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

  /** The scenario's name. */
  public String name() {
    return combinations.get(0).scenario().name();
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
      runner.runAll(List.of(new CostTables(settings, keys, List.of())));
    }

    SharedStages stages = new SharedStages(context, onChange);
    List<CostTables.Run> runs = new ArrayList<>();
    for (int index = 0; index < plans.size(); index++) {
      Combination combination = combinations.get(index);
      context
          .progress()
          .say("run " + (index + 1) + " of " + plans.size() + ": " + combination.label());
      runs.addAll(simulate(stages, combination, plans.get(index)));
    }
    CostTables tables = new CostTables(settings, keys, runs);
    Manifest manifest = runner.run(tables);
    return new Result(manifest, SweepReport.write(context.folder(), name(), keys, tables.rows()));
  }

  private static List<CostTables.Run> simulate(
      SharedStages stages, Combination combination, List<Stage> plan) {
    Map<String, SharedStages.Placed> outputs;
    try {
      outputs = stages.run(plan);
    } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
      InputException fault = ExceptionUtils.throwableOfType(e, InputException.class);
      if (fault == null) {
        throw e;
      }
      throw new InputException("with " + combination.label() + ": " + fault.getMessage(), e);
    }
    return combination.scenario().simulation().controllers().stream()
        .map(
            name ->
                new CostTables.Run(
                    combination, name, Objects.requireNonNull(outputs.get("simulations/" + name))))
        .toList();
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
