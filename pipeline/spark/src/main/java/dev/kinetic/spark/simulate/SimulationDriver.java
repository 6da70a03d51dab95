package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.control.FormulaLaw;
import dev.kinetic.core.pairing.DivergenceException;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import java.util.List;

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
    snapshots = new Snapshots(draft, agents, plan.time(), settings.snapshotEvery());
    checkpointSeconds = settings.checkpointSeconds();
  }

  History run(Population initial, MemoryPlan memory) {
    History history;
    try (Engine engine = newEngine(memory)) {
      draft.detail("partitions", engine.partitions());
      history =
          new Recovery(checkpoint, snapshots, initial, this::say)
              .run(
                  engine,
                  start -> runFrom(start, engine),
                  () -> Math.min(step, plan.time().steps()));
      draft.detail("shuffled_bytes", engine.shuffledBytes());
    } catch (DivergenceException failure) {
      throw new InputException(
          (name + ": the state of agent " + agents.idOf(failure.agent()))
              + (" overflowed or is not finite at step " + failure.step() + ". " + likelyCause()),
          failure);
    }
    history.publish(draft.root());
    snapshots.publish(plan.time().steps());
    endLap("write_seconds");
    return history;
  }

  private Engine newEngine(MemoryPlan memory) {
    if (memory.staysInMemory()) {
      return new MemoryEngine(plan, memory.jvm().cores());
    }
    int partitions = memory.partitions(context.javaSpark().defaultParallelism());
    return new ShuffleEngine(
        context.javaSpark(), plan, agents, partitions, memory.threadsPerTask(partitions));
  }

  private History runFrom(SimulationCheckpoint.State start, Engine engine) {
    step = start.step();
    History history = start.history();
    long tables = 1L + snapshots.countAfter(step, plan.time().steps());
    Disks.requireRoom(
        agents.storage(),
        draft.root(),
        tables * agents.bytes(),
        "the agents and snapshots of " + name);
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
    CheckpointClock clock = new CheckpointClock(checkpointSeconds);
    while (step <= steps) {
      context.progress().update(name + ": step " + step + " of " + steps);
      snapshots.takeIfDue(step, engine);
      double ahead = Math.min(steps, Math.min(clock.stepsLeft(), history.stepsLeft()));
      int nextCheckpoint = plan.rounds().nextRound(step + (int) ahead);
      long legStart = System.nanoTime();
      List<Observation> leg = engine.runLeg(Math.min(nextCheckpoint, snapshots.after(step)));
      clock.noteLeg(legStart, leg.size());
      leg.forEach(history::add);
      step += leg.size();
      if (step <= steps && (step == nextCheckpoint || clock.isDue())) {
        checkpoint.save(step, engine, history);
        clock.noteCheckpoint();
      }
    }
  }

  private void say(String line) {
    context.progress().say(name + ": " + line);
  }

  private String likelyCause() {
    String key = plan.time().epsilon() == 0 ? "simulation.dt" : "simulation.epsilon";
    if (plan.controller() instanceof FormulaLaw) {
      return key + " is probably too large, for the model or for the gain of " + controller + ".";
    }
    boolean isNetwork = ControllerRegistry.find(controller).isEmpty();
    String network = isNetwork ? ", or the network is far from what it was trained on" : "";
    return key + " is probably too large" + network + ".";
  }

  private void endLap(String detail) {
    draft.detail(detail, Math.round(1e4 * CheckpointClock.secondsSince(lapStart)) / 1e4);
    lapStart = System.nanoTime();
  }
}
