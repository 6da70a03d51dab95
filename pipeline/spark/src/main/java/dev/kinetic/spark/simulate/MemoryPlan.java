package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Where a simulation keeps its population, and the memory that this takes. It starts no Spark. */
public final class MemoryPlan {
  /** Spark, DL4J and the buffers of tables. */
  private static final long RESERVE = 300L << 20;

  /** A population must fit the old generation, which is two thirds of the heap. */
  private static final double HEAP_PER_BYTE = 1.5;

  /** A task holds its partition as rows, and once more as parcels. */
  private static final int COPIES_IN_A_TASK = 2;

  private static final long AUTO_PARTITION_BYTES = 32L << 20;
  private static final int LEAST_AGENTS_PER_CORE = 1 << 14;

  private final Shape shape;
  private final Rounds rounds;
  private final SimulationSettings settings;
  private final TaskJvm machine;

  private MemoryPlan(Shape shape, Rounds rounds, SimulationSettings settings, TaskJvm machine) {
    this.shape = shape;
    this.rounds = rounds;
    this.settings = settings;
    this.machine = machine;
  }

  /** Spark's settings come from the map, or else from system properties. */
  public static MemoryPlan of(
      Shape shape, int agents, SimulationSettings settings, Map<String, String> sparkSettings) {
    Rounds rounds =
        settings.stepsPerShuffle().isPresent()
            ? new Rounds(agents, settings.stepsPerShuffle().getAsInt())
            : Rounds.auto(agents);
    return new MemoryPlan(shape, rounds, settings, TaskJvm.of(sparkSettings));
  }

  public List<String> describe() {
    return List.of(
        "population: " + size(stateBytes()) + ", " + place(),
        "pairing: rounds of " + rounds.stepsPerRound() + " steps",
        "heap: needs " + size(heapNeeded()) + ", has " + size(machine.heap()));
  }

  /** Refuses a population that cannot fit, and says what would. */
  public void requireFits() {
    String subject = rounds.agents() + " agents take " + size(stateBytes());
    if (heapNeeded() > machine.heap()) {
      String other =
          partitions() < autoPartitions() || staysInMemory()
              ? ", or work through the disk with --set simulation.partitions=" + autoPartitions()
              : "";
      throw new InputException(
          (subject + ", " + place() + ". That needs a heap of " + size(heapNeeded()))
              + (", but it is " + size(machine.heap()) + ". Give --conf " + machine.heapKey())
              + ("=" + gibibytesToAskFor() + "g" + other + "."));
    }
    if (!staysInMemory()
        && (long) agentsPerPartition() * shape.rowWidth() > InMemorySimulation.MAX_NUMBERS) {
      throw new InputException(
          subject + ", and a partition holds 16 GiB at most. Raise simulation.partitions.");
    }
    if (!staysInMemory() && machine.isLocal() && scratchNeeded() > machine.freeScratch()) {
      throw new InputException(
          (subject + " of memory, " + place() + ". Their shuffles need " + size(scratchNeeded()))
              + (" of disk in spark.local.dir, which has " + size(machine.freeScratch()) + "."));
    }
  }

  Rounds rounds() {
    return rounds;
  }

  int threads() {
    return machine.cores();
  }

  boolean staysInMemory() {
    return machine.isLocal()
        && settings.partitions().orElse(1) == 1
        && (long) rounds.agents() * shape.rowWidth() <= InMemorySimulation.MAX_NUMBERS;
  }

  /** With {@code auto}, enough partitions to keep them small and to keep all cores at work. */
  int partitions(int clusterCores) {
    int busy = Math.min(clusterCores, rounds.agents() / LEAST_AGENTS_PER_CORE);
    return Math.min(
        rounds.blocks(), settings.partitions().orElse(Math.max(busy, autoPartitions())));
  }

  private int partitions() {
    return partitions(1);
  }

  private int autoPartitions() {
    return (int) Math.min(rounds.blocks(), shuffleBytes() / AUTO_PARTITION_BYTES + 1);
  }

  private String place() {
    return staysInMemory() || partitions() == 1
        ? "in one partition"
        : "in " + partitions() + " partitions of " + size(shuffleBytes() / partitions());
  }

  private long heapNeeded() {
    long tasks = Math.min(machine.cores(), partitions());
    long held =
        staysInMemory()
            ? stateBytes()
            : tasks * COPIES_IN_A_TASK * agentsPerPartition() * Shard.recordBytes(shape.rowWidth());
    return RESERVE + (long) (HEAP_PER_BYTE * held);
  }

  /** The JVM keeps up to a ninth of what it is given as an empty survivor space. */
  private long gibibytesToAskFor() {
    return ((heapNeeded() * 9 / 8) >> 30) + 1;
  }

  /** The shuffle that is being read and the one that is being written. */
  private long scratchNeeded() {
    return 2 * shuffleBytes();
  }

  private int agentsPerPartition() {
    return rounds.agents() / partitions();
  }

  private long stateBytes() {
    return (long) rounds.agents() * shape.rowWidth() * Double.BYTES;
  }

  private long shuffleBytes() {
    return (long) rounds.agents() * Shard.recordBytes(shape.rowWidth());
  }

  private static String size(long bytes) {
    return bytes < 1e9
        ? String.format(Locale.ROOT, "%.1f MB", bytes / 1e6)
        : String.format(Locale.ROOT, "%.1f GB", bytes / 1e9);
  }
}
