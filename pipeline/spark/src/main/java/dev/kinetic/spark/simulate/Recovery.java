package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.simulate.SimulationCheckpoint.State;
import dev.kinetic.spark.store.StorageException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * Starts a simulation at its last checkpoint, and again whenever a part of the state is lost.
 *
 * @param say tells the user
 */
record Recovery(
    SimulationCheckpoint checkpoint,
    Snapshots snapshots,
    Population initial,
    Consumer<String> say) {
  private static final int MOST_LOSSES_IN_A_ROW = 10;

  /**
   * Loads the engine and runs the rest of the simulation, until that succeeds.
   *
   * @param reached the step that the latest attempt came to
   */
  History run(Engine engine, Function<State, History> rest, IntSupplier reached) {
    State start = lastCheckpoint();
    if (start.step() > 0) {
      say.accept("resuming at step " + start.step());
    }
    for (int losses = 1; ; losses++) {
      try {
        return rest.apply(load(start, engine));
      } catch (Exception failure) { // Spark throws its checked exceptions undeclared.
        if (!isBehind(failure, LostStateException.class)) {
          throw failure;
        }
      }
      int before = start.step();
      start = lastCheckpoint();
      losses = start.step() > before ? 1 : losses;
      if (losses == MOST_LOSSES_IN_A_ROW) {
        throw new StorageException(
            ("executors were lost " + losses + " times with no checkpoint between. See their")
                + " logs, or lower simulation.checkpoint-seconds. The same command resumes.");
      }
      say.accept(
          ("an executor was lost with its part of the state at step " + reached.getAsInt())
              + ("; going back to step " + start.step()));
    }
  }

  private State lastCheckpoint() {
    return checkpoint
        .find()
        .filter(found -> snapshots.areWholeBefore(found.step()))
        .orElseGet(() -> checkpoint.exists() ? startAfresh() : checkpoint.beginning(initial));
  }

  /** Damage within a checkpoint's files shows only when they are read. Gives what was loaded. */
  private State load(State start, Engine engine) {
    try {
      engine.load(start);
      return start;
    } catch (Exception failure) {
      if (start.step() == 0 || !isBehind(failure, InputException.class)) {
        throw failure;
      }
      return load(startAfresh(), engine);
    }
  }

  private State startAfresh() {
    say.accept("the checkpoint is damaged or another release's, so the run starts at step 0");
    checkpoint.forget();
    return checkpoint.beginning(initial);
  }

  private static boolean isBehind(Exception failure, Class<? extends Exception> cause) {
    return ExceptionUtils.indexOfType(failure, cause) >= 0;
  }
}
