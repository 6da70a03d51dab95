package dev.kinetic.spark.simulate;

import static dev.kinetic.spark.store.Disks.size;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.Crew;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.ShuffleInterval;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.store.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Where a simulation keeps its population, and the memory that this takes. It starts no Spark.
 *
 * @param terms those of the problem and of the controller
 * @param leastAgents the fewest agents that are worth a task
 */
public record MemoryPlan(
    Shape shape,
    PopulationTerms terms,
    Rounds rounds,
    SimulationSettings settings,
    OptionalInt givenPartitions,
    TaskJvm jvm,
    int leastAgents) {
  /** Spark, DL4J and the buffers of tables. */
  private static final long RESERVE = 300L << 20;

  /** A population must fit the old generation, which is two thirds of the heap. */
  private static final double HEAP_PER_BYTE = 1.5;

  /** A task holds its partition as tiles, and once more as parcels. */
  private static final int COPIES_IN_A_TASK = 2;

  private static final long AUTO_PARTITION_BYTES = 32L << 20;

  /** A shuffle has partitions² pieces, which get too small to fetch beyond this. */
  private static final int MOST_AUTO_PARTITIONS = 2000;

  /** Rounds this long deal single agents, and so do with islands of 2,048. */
  private static final int STEPS_ON_SMALL_ISLANDS = 8;

  private static final int LEAST_AGENTS_PER_CORE = 1 << 14;

  /**
   * A cluster's executors may come only once there are tasks, so it counts as this large at least.
   */
  private static final int LEAST_CLUSTER_CORES = 64;

  /** The report lists a table's steps before it picks some. */
  private static final int REPORT_BYTES_PER_STEP = 8;

  /** The curves, histograms and tracks of one simulation, as objects and again as text. */
  private static final long REPORT_BYTES_PER_CONTROLLER = 8L << 20;

  /** Spark's settings come from the map, or else from system properties. */
  public static MemoryPlan of(
      Shape shape,
      PopulationTerms terms,
      int agents,
      SimulationSettings settings,
      Map<String, String> sparkSettings) {
    Rounds rounds = settings.rounds(agents, terms);
    int least = terms.hasOthers() || settings.allPartners() ? 1 : LEAST_AGENTS_PER_CORE;
    return new MemoryPlan(
        shape, terms, rounds, settings, settings.partitions(), TaskJvm.of(sparkSettings), least);
  }

  /**
   * The plan for a model or controller that computes far longer than a shuffle takes. It can afford
   * a shuffle after every round, and every island is worth a task.
   */
  MemoryPlan forSlowSteps() {
    Rounds small = settings.stepsPerShuffle().isPresent() ? rounds : onSmallIslands();
    return new MemoryPlan(shape, terms, small, settings, givenPartitions, jvm, 1);
  }

  public List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add("population: " + size(stateBytes()) + ", " + place());
    if (!rounds.inLockstep() || rounds.blocks() > 1) {
      lines.add("pairing: rounds of " + rounds.stepsPerRound() + " steps" + onIslands());
    }
    lines.add("heap: needs " + size(heapNeeded()) + ", has " + size(jvm.heap()));
    if (!jvm.isLocal()) {
      lines.add("driver's heap: needs " + size(heapFor(reportBytes())) + ", for the report");
    }
    if (!staysInMemory()) {
      lines.add(
          ("scratch: " + size(scratchNeeded()) + " at most for two shuffles, ")
              + (jvm.isLocal()
                  ? "has " + size(jvm.freeScratch())
                  : "over all executors and also after losing one"));
    }
    return lines;
  }

  /** Refuses a population that cannot fit, and says what would. */
  public void requireFits() {
    String subject = rounds.agents() + " agents take " + size(stateBytes());
    if (heapNeeded() > jvm.heap()) {
      boolean isReport = heapNeeded() > heapFor(heldBytes());
      String need =
          isReport
              ? "The report of " + settings.time().steps() + " steps"
              : subject + ", " + place() + ". That";
      String other = isReport ? "" : otherRemedy();
      throw new InputException(
          (need + " needs a heap of " + size(heapNeeded()) + ", but it is " + size(jvm.heap()))
              + (". Give --conf " + jvm.heapKey() + "=" + gibibytesToAskFor() + "g" + other + "."));
    }
    if (!staysInMemory()
        && (long) agentsPerPartition(partitions()) * shape.rowWidth()
            > InMemorySimulation.MAX_NUMBERS) {
      throw new InputException(
          subject + ", and a partition holds 16 GiB at most. Raise simulation.partitions.");
    }
    if (!staysInMemory() && jvm.isLocal() && scratchNeeded() > jvm.freeScratch()) {
      String message =
          (subject + " of memory, " + place() + ". Their shuffles need " + size(scratchNeeded()))
              + (" of disk in spark.local.dir (" + jvm.scratchFolders() + "), which has ")
              + (size(jvm.freeScratch()) + " free.");
      // A disk that is merely full may have room when a scheduler tries again.
      throw scratchNeeded() > jvm.totalScratch()
          ? new InputException(message)
          : new StorageException(message);
    }
  }

  /** Tasks that are fewer than an executor's cores may use the rest. */
  int threadsPerTask(int partitions) {
    return rounds.inLockstep() ? Math.max(1, jvm.cores() / partitions) : 1;
  }

  boolean staysInMemory() {
    return jvm.isLocal()
        && givenPartitions.orElse(1) == 1
        && (long) rounds.agents() * shape.rowWidth() <= InMemorySimulation.MAX_NUMBERS;
  }

  /** With {@code auto}, enough partitions to keep them small and to keep all cores at work. */
  int partitions(int clusterCores) {
    return Math.min(
        Layout.units(rounds), givenPartitions.orElseGet(() -> autoPartitions(clusterCores)));
  }

  private int partitions() {
    return partitions(1);
  }

  /** Small partitions, but no more than a shuffle takes well, unless the heap calls for more. */
  private int autoPartitions(int clusterCores) {
    int cores = jvm.isLocal() ? jvm.cores() : Math.max(clusterCores, LEAST_CLUSTER_CORES);
    int busy = Math.min(cores, rounds.agents() / leastAgents);
    long small = Math.min(MOST_AUTO_PARTITIONS, shuffleBytes() / AUTO_PARTITION_BYTES + 1);
    int most = Layout.units(rounds);
    int wanted = (int) Math.min(most, Math.max(busy, small));
    for (long count = wanted; count < 2L * most; count += count / 16 + 1) {
      int tried = (int) Math.min(count, most);
      if (heapFor(bytesInTasks(tried)) <= jvm.heap()) {
        return tried;
      }
    }
    return wanted;
  }

  /** What would do in place of a larger heap. Only a plan that fits is advised. */
  private String otherRemedy() {
    MemoryPlan cut = throughTheDisk(rounds);
    if (cut.heapNeeded() <= jvm.heap()) {
      return ", or work through the disk with --set simulation.partitions=" + cut.partitions();
    }
    if (rounds.inLockstep()) {
      return ", or a smaller simulation.island-size that is a multiple of 512";
    }
    MemoryPlan plain = throughTheDisk(onSmallIslands());
    return plain.heapNeeded() > jvm.heap()
        ? ""
        : ", or take smaller islands, which a partition holds whole, with --set"
            + (" simulation.steps-per-shuffle=" + plain.rounds.stepsPerRound())
            + (" --set simulation.partitions=" + plain.partitions());
  }

  private MemoryPlan throughTheDisk(Rounds pairing) {
    int auto =
        new MemoryPlan(shape, terms, pairing, settings, OptionalInt.empty(), jvm, leastAgents)
            .partitions();
    OptionalInt several = OptionalInt.of(Math.max(2, auto));
    return new MemoryPlan(shape, terms, pairing, settings, several, jvm, leastAgents);
  }

  private Rounds onSmallIslands() {
    Rounds small = new Rounds(rounds.agents(), STEPS_ON_SMALL_ISLANDS);
    return !rounds.inLockstep() && small.blocks() > rounds.blocks() ? small : rounds;
  }

  private String onIslands() {
    String slow = rounds.inLockstep() ? "" : " (1 for a dense model or a pair's network)";
    return rounds.islandBits() == 0
        ? ""
        : " on %d islands, up to %d between shuffles%s"
            .formatted(rounds.blocks(), ShuffleInterval.MOST_ROUNDS, slow);
  }

  private String place() {
    return staysInMemory() || partitions() == 1
        ? "in one partition"
        : "in " + partitions() + " partitions of " + size(shuffleBytes() / partitions());
  }

  /** In local mode the report follows in the same JVM, when the population has gone. */
  private long heapNeeded() {
    return heapFor(jvm.isLocal() ? Math.max(heldBytes(), reportBytes()) : heldBytes());
  }

  private static long heapFor(long heldBytes) {
    return RESERVE + (long) (HEAP_PER_BYTE * heldBytes);
  }

  private long heldBytes() {
    return staysInMemory() ? bytesInMemory() : bytesInTasks(partitions());
  }

  /** Tiles hold ids too. To deal single agents takes an index, and a column for each thread. */
  private long bytesInMemory() {
    int columns = Math.min(shape.rowWidth(), jvm.cores());
    long dealing = rounds.keepsTiles() ? 0 : Integer.BYTES + (long) columns * Double.BYTES;
    return stateBytes() + rounds.agents() * (Integer.BYTES + dealing) + bytesInLockstep();
  }

  private long bytesInTasks(int partitions) {
    long tasks = Math.min(jvm.cores(), partitions);
    return tasks * COPIES_IN_A_TASK * bytesOf(agentsPerPartition(partitions)) + bytesInLockstep();
  }

  private long bytesInLockstep() {
    return Crew.bytes(shape, terms, rounds, jvm.cores());
  }

  private long reportBytes() {
    return (long) REPORT_BYTES_PER_STEP * settings.time().steps()
        + REPORT_BYTES_PER_CONTROLLER * settings.controllers().size();
  }

  /** The JVM keeps up to a ninth of what it is given as an empty survivor space. */
  private long gibibytesToAskFor() {
    return ((heapNeeded() * 9 / 8) >> 30) + 1;
  }

  /** The shuffle that is being read and the one that is being written. Nothing is recomputed. */
  private long scratchNeeded() {
    return 2 * shuffleBytes();
  }

  /** In the largest partition, since islands are not split. */
  private int agentsPerPartition(int partitions) {
    int units = Layout.units(rounds);
    return rounds.agents() - (units - (units - 1) / partitions - 1) * Layout.unitSlots(rounds);
  }

  private long stateBytes() {
    return (long) rounds.agents() * shape.rowWidth() * Double.BYTES;
  }

  private long shuffleBytes() {
    return bytesOf(rounds.agents());
  }

  private long bytesOf(long agents) {
    return agents * Shard.recordBytes(shape.rowWidth());
  }
}
