package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.StorageException;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** Whole states at every so many steps. They lie with the checkpoints until the run ends. */
record Snapshots(Draft draft, AgentTable format, TimeGrid time, int every) {
  private static final String FOLDER = "snapshots";

  /** The first step after this one that has a snapshot. */
  int after(int step) {
    return every == 0 ? Integer.MAX_VALUE : Math.toIntExact((step / every + 1L) * every);
  }

  /** The count of snapshots that are still to come after a step. */
  int countAfter(int step, int lastStep) {
    return every == 0 ? 0 : lastStep / every - step / every;
  }

  void takeIfDue(int step, Engine engine) {
    if (every > 0 && step % every == 0) {
      engine.write(format.at(time.at(step)), table(waiting(), step));
    }
  }

  /** A kill during publication leaves a checkpoint whose snapshots have gone. */
  boolean areWholeBefore(int step) {
    return areWhole(waiting(), step - 1);
  }

  void publish(int lastStep) {
    if (every == 0) {
      return;
    }
    format.storage().move(waiting(), draft.path(FOLDER));
    if (!areWhole(draft.path(FOLDER), lastStep)) {
      throw new StorageException(
          ("the snapshots in " + Storage.show(waiting()) + " are not whole. Another run took them,")
              + " or not all nodes share the folder. Run again.");
    }
  }

  private boolean areWhole(Path folder, int lastStep) {
    return every == 0
        || IntStream.rangeClosed(0, lastStep / every)
            .allMatch(index -> format.isWhole(table(folder, index * every)));
  }

  private Path waiting() {
    return new Path(draft.resumeFolder(), FOLDER);
  }

  private static Path table(Path folder, int step) {
    return new Path(folder, "step=" + step);
  }
}
