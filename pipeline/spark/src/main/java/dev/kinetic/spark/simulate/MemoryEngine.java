package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.ShuffleInterval;
import dev.kinetic.core.pairing.SimulationPlan;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** One partition in this JVM, worked on by all its cores, with no shuffle. */
final class MemoryEngine implements Engine {
  private final SimulationPlan plan;
  private final int threads;
  private @Nullable InMemorySimulation simulation;

  MemoryEngine(SimulationPlan plan, int threads) {
    this.plan = plan;
    this.threads = threads;
  }

  @Override
  public void load(SimulationCheckpoint.State start) {
    close();
    simulation = new InMemorySimulation(plan, start.population(), threads);
    simulation.resumeAt(start.step(), start.interval());
  }

  @Override
  public List<Observation> runLeg(int limit) {
    return loaded().runUntil(Math.min(limit, plan.rounds().nextRound(loaded().step())));
  }

  @Override
  public ShuffleInterval interval() {
    return loaded().interval();
  }

  @Override
  public void write(AgentTable format, Path table) {
    IntStream.range(0, threads)
        .parallel()
        .forEach(
            thread -> {
              for (int file = thread; file < format.files(); file += threads) {
                format.write(table, file, loaded()::read);
              }
            });
  }

  @Override
  public int partitions() {
    return 1;
  }

  @Override
  public long shuffledBytes() {
    return 0;
  }

  @Override
  public void close() {
    if (simulation != null) {
      simulation.close();
      simulation = null;
    }
  }

  private InMemorySimulation loaded() {
    return Objects.requireNonNull(simulation);
  }
}
