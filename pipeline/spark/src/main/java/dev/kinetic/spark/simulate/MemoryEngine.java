package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Observation;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** One partition in this JVM, worked on by all its cores, with no shuffle. */
record MemoryEngine(InMemorySimulation simulation, int threads) implements Engine {
  @Override
  public List<Observation> run(Leg leg) {
    return simulation.run(leg);
  }

  @Override
  public void write(AgentTable format, Path table) {
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            thread -> {
              for (int file = thread; file < format.files(); file += threads) {
                format.write(table, file, simulation::read);
              }
            });
  }

  @Override
  public int partitions() {
    return 1;
  }

  @Override
  public void close() {
    simulation.close();
  }
}
