package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.DivergenceException;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.train.StoredControllers;

/** Drives an engine from the last checkpoint to the end, and writes the tables. */
final class SimulationDriver {
  private final StageContext context;
  private final Draft draft;
  private final String controller;
  private final String name;
  private final SimulationPlan plan;
  private final AgentTable agents;
  private final SimulationCheckpoint checkpoint;
  private final Snapshots snapshots;
  private final double checkpointSeconds;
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
    SimulationCheckpoint.State start =
        checkpoint
            .find()
            .filter(found -> snapshots.areWholeBefore(found.step()))
            .orElseGet(() -> checkpoint.beginning(initial));
    if (start.step() > 0) {
      context.progress().say(name + ": resuming at step " + start.step());
    }
    History history = start.history();
    try (Engine engine = startEngine(start, memory)) {
      draft.detail("partitions", engine.partitions());
      endLap("setup_seconds");
      runSteps(start.step(), engine, history);
      endLap("step_seconds");
      if (!Double.isFinite(history.totals().cost())) {
        throw new InputException(name + ": the cost overflowed. " + likelyCause());
      }
      engine.write(agents, draft.path("agents"));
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

  private Engine startEngine(SimulationCheckpoint.State start, MemoryPlan memory) {
    if (memory.staysInMemory()) {
      return new MemoryEngine(
          new InMemorySimulation(plan, start.population(), memory.threads()), memory.threads());
    }
    int partitions = memory.partitions(context.javaSpark().defaultParallelism());
    return new ShuffleEngine(context.javaSpark(), plan, start, agents, partitions);
  }

  private void runSteps(int first, Engine engine, History history) {
    int steps = plan.time().steps();
    long lastSaved = System.nanoTime();
    for (int step = first; step <= steps; ) {
      context.progress().update(name + ": step " + step + " of " + steps);
      snapshots.takeIfDue(step, engine);
      Leg leg = plan.leg(step, snapshots.after(step));
      engine.run(leg).forEach(history::add);
      step = leg.to();
      boolean isDue =
          secondsSince(lastSaved) >= checkpointSeconds
              || engine.needsCheckpoint()
              || history.isFull();
      if (isDue && step <= steps) {
        checkpoint.save(step, engine, history);
        lastSaved = System.nanoTime();
      }
    }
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
