package dev.kinetic.spark.robustness;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty.Draw;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.networks.Forecast;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.networks.StoredControllers.Deployment;
import dev.kinetic.spark.robustness.Trial.Entrant;
import dev.kinetic.spark.robustness.Trial.Outcome;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.RobustnessSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * Tries every controller, unchanged, across the ranges of the uncertain parameters. Each draw is a
 * Spark task, which simulates a small population under one controller after another.
 */
public final class Robustness implements Stage.Derived {
  /** The tiles, a column of them that is being dealt, and a file's sample. */
  private static final int COPIES_IN_A_TASK = 3;

  private final Scenario scenario;
  private final RobustnessSettings settings;
  private final List<String> controllers;

  /** Plans the stage, and refuses a population that cannot fit a task's memory. */
  public Robustness(Scenario scenario, RunFolder folder, Map<String, String> sparkSettings) {
    this.scenario = scenario;
    settings = scenario.robustness();
    controllers = scenario.simulation().controllers();
    if (settings.uncertain().isEmpty()) {
      throw new InputException(
          "nothing is uncertain, so there is nothing to try; give a parameter a range, as with"
              + " --set 'uncertain.NAME=[0, 1]'");
    }
    if (controllers.isEmpty()) {
      throw new InputException("simulation.controllers is empty, so there is nothing to try");
    }
    TaskJvm jvm = TaskJvm.of(sparkSettings);
    long population =
        (long) settings.agents() * scenario.problem().shape().rowWidth() * Double.BYTES;
    long needed = 2 * population * COPIES_IN_A_TASK * Math.min(jvm.cores(), settings.draws());
    if (needed > jvm.heap()) {
      throw new InputException(
          "robustness.agents = %s needs a heap of %s, but it is %s. Lower it, or raise %s."
              .formatted(
                  settings.agents(), Disks.size(needed), Disks.size(jvm.heap()), jvm.heapKey()));
    }
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      requireAffordable(folder, drawn.population(), settings.agents());
    }
  }

  /** A line on the size of the work. */
  public String describe() {
    boolean isDrawn = scenario.simulation().initial() instanceof Initial.Drawn;
    return String.format(
        Locale.ROOT,
        "%s: %,d simulations of %s%,d agents, in %,d tasks",
        output(),
        settings.draws() * controllers.size(),
        isDrawn ? "" : "up to ",
        settings.agents(),
        settings.draws());
  }

  @Override
  public String output() {
    return RobustnessSettings.OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    return scenario
        .keys()
        .under("seed", "model", "cost", "simulation", "uncertain", "robustness")
        .without(
            "simulation.agents",
            "simulation.checkpoint-seconds",
            "simulation.density",
            "simulation.initial.file",
            "simulation.partitions",
            "simulation.snapshot-every")
        .with(scenario.keysOf(controllers));
  }

  @Override
  public List<String> inputs() {
    return StoredControllers.inputs(scenario, controllers);
  }

  @Override
  public void write(StageContext context, Draft draft) {
    Starts starts = Starts.of(context.folder(), scenario);
    Population nominal = starts.at(Map.of());
    if (scenario.simulation().initial() instanceof Initial.File) {
      requireAffordable(context.folder(), nominal, nominal.size());
    }
    // Observables would only take time.
    Problem problem = Problem.fromKeys(scenario.keys().asWritten().under("model", "cost").values());
    List<Entrant> entrants = new ArrayList<>();
    for (String name : controllers) {
      Deployment controller = StoredControllers.deploy(context.folder(), scenario, name);
      PopulationTerms terms =
          problem.populationTerms().and(controller.in(problem).populationTerms());
      entrants.add(new Entrant(controller, scenario.simulation().rounds(nominal.size(), terms)));
    }
    Trial trial =
        new Trial(problem, starts, entrants, scenario.simulation().time(), scenario.seed());
    List<Draw> draws = settings.uncertain().draws(settings.draws());
    draft.detail("agents", nominal.size());
    new Results(controllers, draws, run(context, trial, draws)).write(draft);
  }

  private void requireAffordable(RunFolder folder, Population like, int agents) {
    for (String controller : controllers) {
      new Forecast(folder, scenario, controller)
          .requireAffordable(like, agents, agents, 1, "robustness.agents");
    }
  }

  private List<List<Outcome>> run(StageContext context, Trial trial, List<Draw> draws) {
    JavaSparkContext spark = context.javaSpark();
    SparkListener counter =
        new SparkListener() {
          private int done;

          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            done += task.taskInfo().successful() ? 1 : 0;
            context.progress().update(output() + ": draw " + done + " of " + draws.size());
          }
        };

    spark.sc().addSparkListener(counter);
    try {
      return spark.parallelize(draws, draws.size()).map(draw -> trial.at(draw.values())).collect();
    } finally {
      spark.sc().removeSparkListener(counter);
    }
  }
}
