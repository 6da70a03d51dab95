package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.DivergenceException;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.StorageException;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Drives an engine from the last checkpoint to the end, and writes the tables. */
final class SimulationDriver {
  private static final int MOST_LOSSES_IN_A_ROW = 10;

  private final StageContext context;
  private final Draft draft;
  private final String controller;
  private final String name;
  private final SimulationPlan plan;
  private final AgentTable agents;
  private final SimulationCheckpoint checkpoint;
  private final Snapshots snapshots;
  private final double checkpointSeconds;
  private int step;
  private long lapStart = System.nanoTime();

  SimulationDriver(
      StageContext context,
      Draft draft,
      String controller,
      SimulationPlan plan,
      SimulationSettings settings,
      AgentTable agents) {
    this.context = context;
    this.draft = draft;
    this.controller = controller;
    name = Simulate.outputOf(controller);
    this.plan = plan;
    this.agents = agents;
    checkpoint = new SimulationCheckpoint(draft.resumeFolder(), plan, agents);
    snapshots = new Snapshots(draft, agents, settings.snapshotEvery());
    checkpointSeconds = settings.checkpointSeconds();
  }

  Totals run(Population initial, MemoryPlan memory) {
    History history;
    try (Engine engine = newEngine(memory)) {
      draft.detail("partitions", engine.partitions());
      history = runThroughLosses(initial, engine);
    } catch (DivergenceException failure) {
      throw new InputException(
          (name + ": the state of agent " + agents.idOf(failure.agent()))
              + (" overflowed or is not finite at step " + failure.step() + ". " + likelyCause()),
          failure);
    }
    history.publish(draft.root());
    snapshots.publish(plan.time().steps());
    endLap("write_seconds");
    return history.totals();
  }

  private Engine newEngine(MemoryPlan memory) {
    if (memory.staysInMemory()) {
      return new MemoryEngine(plan, memory.threads());
    }
    int partitions = memory.partitions(context.javaSpark().defaultParallelism());
    return new ShuffleEngine(context.javaSpark(), plan, agents, partitions);
  }

  /** Goes back to the last checkpoint whenever a part of the state is lost. */
  private History runThroughLosses(Population initial, Engine engine) {
    SimulationCheckpoint.State start = lastCheckpoint(initial);
    if (start.step() > 0) {
      say("resuming at step " + start.step());
    }
    for (int losses = 1; ; losses++) {
      try {
        return runFrom(load(start, initial, engine), engine);
      } catch (Exception failure) { // Spark throws its checked exceptions undeclared.
        if (ExceptionUtils.indexOfType(failure, LostStateException.class) < 0) {
          throw failure;
        }
      }
      int before = start.step();
      start = lastCheckpoint(initial);
      losses = start.step() > before ? 1 : losses;
      if (losses == MOST_LOSSES_IN_A_ROW) {
        throw new StorageException(
            (name + ": executors were lost " + losses + " times with no checkpoint between. See")
                + " their logs, or lower simulation.checkpoint-seconds. The same command resumes.");
      }
      say(
          ("an executor was lost with its part of the state at step "
                  + Math.min(step, plan.time().steps()))
              + ("; going back to step " + start.step()));
    }
  }

  private SimulationCheckpoint.State lastCheckpoint(Population initial) {
    Optional<SimulationCheckpoint.State> found =
        checkpoint.find().filter(state -> snapshots.areWholeBefore(state.step()));
    return found.orElseGet(
        () -> checkpoint.exists() ? startAfresh(initial) : checkpoint.beginning(initial));
  }

  /** Damage within a checkpoint's files shows only when they are read. Gives what was loaded. */
  private SimulationCheckpoint.State load(
      SimulationCheckpoint.State start, Population initial, Engine engine) {
    step = start.step();
    try {
      engine.load(start);
      return start;
    } catch (Exception failure) {
      if (step == 0 || ExceptionUtils.indexOfType(failure, InputException.class) < 0) {
        throw failure;
      }
      return load(startAfresh(initial), initial, engine);
    }
  }

  private SimulationCheckpoint.State startAfresh(Population initial) {
    say("the checkpoint is damaged or another release's, so the run starts at step 0");
    checkpoint.forget();
    return checkpoint.beginning(initial);
  }

  private History runFrom(SimulationCheckpoint.State start, Engine engine) {
    History history = start.history();
    endLap("setup_seconds");
    runSteps(engine, history);
    endLap("step_seconds");
    if (!Double.isFinite(history.totals().cost())) {
      throw new InputException(name + ": the cost overflowed. " + likelyCause());
    }
    engine.write(agents, draft.path("agents"));
    return history;
  }

  private void runSteps(Engine engine, History history) {
    int steps = plan.time().steps();
    long lastSaved = System.nanoTime();
    while (step <= steps) {
      context.progress().update(name + ": step " + step + " of " + steps);
      snapshots.takeIfDue(step, engine);
      Leg leg = plan.leg(step, snapshots.after(step));
      engine.run(leg).forEach(history::add);
      step = leg.to();
      boolean isDue = secondsSince(lastSaved) >= checkpointSeconds || history.isFull();
      if (isDue && step <= steps) {
        checkpoint.save(step, engine, history);
        lastSaved = System.nanoTime();
      }
    }
  }

  private void say(String line) {
    context.progress().say(name + ": " + line);
  }

  private String likelyCause() {
    String key = plan.time().epsilon() == 0 ? "simulation.dt" : "simulation.epsilon";
    boolean isNetwork = !StoredControllers.inputs(controller).isEmpty();
    String network = isNetwork ? ", or the network is far from what it was trained on" : "";
    return key + " is probably too large" + network + ".";
  }

  private void endLap(String detail) {
    draft.detail(detail, Math.round(1e4 * secondsSince(lapStart)) / 1e4);
    lapStart = System.nanoTime();
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
