package dev.kinetic.spark.simulate;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.core.pairing.ShuffleInterval;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.Release;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * The place from which a killed simulation goes on. A state and its history are written first, and
 * then {@code checkpoint.json} is replaced to point at them.
 */
final class SimulationCheckpoint {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String STATE = "state-";

  private final Storage storage;
  private final Path folder;
  private final Path pointer;
  private final SimulationPlan plan;
  private final AgentTable format;

  /** The population at the start of a step, and the steps before. */
  record State(int step, ShuffleInterval interval, Population population, History history) {}

  private record Pointer(
      int format,
      String product,
      int step,
      ShuffleInterval interval,
      List<String> segments,
      Totals totals) {}

  SimulationCheckpoint(Path folder, SimulationPlan plan, AgentTable result) {
    this.folder = folder;
    this.plan = plan;
    storage = result.storage();
    format = result.withoutIds();
    pointer = new Path(folder, "checkpoint.json");
  }

  State beginning(Population initial) {
    return new State(
        0,
        ShuffleInterval.first(plan.rounds(), 0),
        initial,
        new History(storage, folder, plan, List.of(), Totals.NONE));
  }

  /**
   * The stored state, unless it is damaged or another release's, whose bits may differ. A fault of
   * the storage is neither, and rises.
   */
  Optional<State> find() {
    return readPointer()
        .filter(at -> at.format() == Manifest.FORMAT && Release.version().equals(at.product()))
        .filter(at -> format.isWhole(state(at.step())))
        .map(
            at ->
                new State(
                    at.step(),
                    at.interval(),
                    format.open(state(at.step())),
                    new History(storage, folder, plan, at.segments(), at.totals())))
        .filter(found -> found.history().isWhole());
  }

  boolean exists() {
    return storage.exists(pointer);
  }

  /** Leaves the files, which later checkpoints replace or delete. */
  void forget() {
    storage.delete(pointer);
  }

  void save(int step, Engine engine, History history) {
    engine.write(format, state(step));
    Pointer now =
        new Pointer(
            Manifest.FORMAT,
            Release.version(),
            step,
            engine.interval(),
            history.store(),
            history.totals());
    storage.write(pointer, out -> out.write(JSON.writeValueAsBytes(now)));
    for (FileStatus entry : storage.list(folder)) {
      String name = entry.getPath().getName();
      if (name.matches(STATE + "\\d+") && Long.parseLong(name.substring(STATE.length())) < step) {
        storage.delete(entry.getPath());
      }
    }
  }

  private Optional<Pointer> readPointer() {
    try {
      return exists()
          ? Optional.ofNullable(JSON.readValue(storage.read(pointer), Pointer.class))
          : Optional.empty();
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private Path state(int step) {
    return new Path(folder, STATE + step);
  }
}
