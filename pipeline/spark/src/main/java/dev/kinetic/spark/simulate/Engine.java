package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Observation;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Holds a population's state, and moves it. All engines give the same bits. */
interface Engine extends AutoCloseable {
  /** Takes up a state, at first and after a {@link LostStateException}. */
  void load(SimulationCheckpoint.State start);

  /** Runs the leg that starts at the present step. */
  List<Observation> run(Leg leg);

  /** Stores the present state. */
  void write(AgentTable format, Path table);

  int partitions();

  @Override
  void close();
}
