package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.population.Population;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Holds a population's state, and moves it. All engines give the same bits. */
interface Engine extends AutoCloseable {
  /** Runs the leg that starts at the present step. */
  List<Observation> run(Leg leg);

  /** Stores the present state. */
  void write(AgentTable format, Path table);

  /** Whether the engine asks for a checkpoint, however little time has passed. */
  default boolean needsCheckpoint() {
    return false;
  }

  /** Learns that the present state is stored, and that earlier checkpoints are about to go. */
  default void checkpointed(Population stored) {}

  int partitions();

  @Override
  void close();
}
