package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Leg;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.ShuffleInterval;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.Tally;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Partitions on Spark's executors, with a shuffle after every leg. The driver sees only sums.
 *
 * <p>At most two shuffles have files: the state, and the one that is being made from it. Neither is
 * ever computed again, so the loss of an executor fails the job with a {@link LostStateException}.
 */
final class ShuffleEngine implements Engine {
  private final JavaSparkContext spark;
  private final ShuffleJobs jobs;
  private final SimulationPlan plan;
  private final AgentTable result;
  private final int partitions;

  private @Nullable Shards state;

  /** The shuffle that is being written. */
  private @Nullable Exchange pending;

  /**
   * The shuffle whose job failed. Its tasks may go on writing for a while, so it is deleted only
   * after the next job, whose input takes no scratch.
   */
  private @Nullable Exchange abandoned;

  private int step;
  private ShuffleInterval interval;

  ShuffleEngine(
      JavaSparkContext spark,
      SimulationPlan plan,
      AgentTable result,
      int partitions,
      int threadsPerTask) {
    this.spark = spark;
    jobs = new ShuffleJobs(spark, plan, threadsPerTask);
    this.plan = plan;
    this.result = result;
    this.partitions = partitions;
    interval = ShuffleInterval.first(plan.rounds(), 0);
  }

  @Override
  public void load(SimulationCheckpoint.State start) {
    replaceState(null);
    discardAbandoned();
    abandoned = pending;
    pending = null;
    step = start.step();
    interval = start.interval();
    Layout first = layoutAt(step);
    Population admitted = plan.problem().domain().admit(start.population());
    if (start.population() instanceof DrawnPopulation) {
      // Any agent can be drawn anywhere, which saves a shuffle.
      state = new Shards.Read(spark, admitted, first);
    } else {
      pending = jobs.rearrange(new Shards.Read(spark, admitted, first.undealt()), first);
      pending.tallies().count();
      adoptPending();
    }
  }

  @Override
  public List<Observation> runLeg(int limit) {
    Tally seen = attemptLeg(limit);
    ShuffleInterval shorter = interval.cutShort(plan, seen);
    if (!shorter.equals(interval)) {
      // No task could know that the islands had moved apart. The leg's input is still on disk.
      discardPending();
      interval = shorter;
      seen = attemptLeg(limit);
    }
    adoptPending();
    step = seen.leg().to();
    interval = interval.after(plan, seen);
    return Tally.observations(plan, seen.leg(), List.of(seen));
  }

  @Override
  public ShuffleInterval interval() {
    return interval;
  }

  @Override
  public void write(AgentTable format, Path table) {
    format.storage().clearForTasks(table);
    Layout byFile = Layout.ofFiles(format);
    if (state().layout().equals(byFile)) {
      ShuffleJobs.writeFiles(state(), format, table);
    } else {
      pending = jobs.rearrange(state(), byFile);
      ShuffleJobs.writeFiles(pending, format, table);
      discardPending();
    }
  }

  @Override
  public int partitions() {
    return partitions;
  }

  @Override
  public long shuffledBytes() {
    return jobs.shuffledBytes();
  }

  @Override
  public void close() {
    replaceState(null);
    discardPending();
    discardAbandoned();
  }

  private Tally attemptLeg(int limit) {
    int end = Math.min(interval.end(plan.rounds()), plan.time().steps() + 1);
    Leg leg = new Leg(step, Math.min(limit, end));
    pending = jobs.advance(state(), leg, layoutAt(leg.to()));
    return ShuffleJobs.addUp(pending);
  }

  /** Where the agents lie at a step of the present interval, or at the first one after it. */
  private Layout layoutAt(int next) {
    if (next > plan.time().steps()) {
      return Layout.ofFiles(result);
    }
    int rounds = next < interval.end(plan.rounds()) ? 0 : interval.length();
    return Layout.ofIslands(plan, interval.firstRound() + rounds, partitions);
  }

  private Shards state() {
    return Objects.requireNonNull(state);
  }

  private void adoptPending() {
    Objects.requireNonNull(pending).cutLineage();
    replaceState(pending);
    pending = null;
    discardAbandoned();
  }

  private void discardAbandoned() {
    if (abandoned != null) {
      abandoned.discard();
    }
    abandoned = null;
  }

  private void replaceState(@Nullable Shards next) {
    if (state != null) {
      state.discard();
    }
    state = next;
  }

  private void discardPending() {
    if (pending != null) {
      pending.discard();
    }
    pending = null;
  }
}
