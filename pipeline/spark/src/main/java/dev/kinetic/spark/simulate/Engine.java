package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.ShuffleInterval;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Holds a population's state, and moves it. All engines give the same bits. */
interface Engine extends AutoCloseable {
  /** Takes up a state, at first and after a {@link LostStateException}. */
  void load(SimulationCheckpoint.State start);

  /** Runs one leg from the present step. It ends at {@code limit}, or earlier with a round. */
  List<Observation> runLeg(int limit);

  /** The interval that the present step belongs to. */
  ShuffleInterval interval();

  /** Stores the present state. */
  void write(AgentTable format, Path table);

  int partitions();

  /** All that this engine has written to shuffles. */
  long shuffledBytes();

  @Override
  void close();
}
