package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import java.util.ArrayList;
import java.util.List;

/**
 * A simulation of a population that fits one JVM, on several threads. The count of threads changes
 * no result.
 *
 * <p>It runs forwards only, and belongs to one thread. After it has thrown for a fault in the
 * model, the controller or the state, it can only be closed.
 */
@Stable
public final class InMemorySimulation implements AutoCloseable {
  /** The most numbers in a population's rows. */
  public static final long MAX_NUMBERS = Integer.MAX_VALUE - 8;

  private final SimulationPlan plan;
  private final Crew crew;
  private final TiledPopulation agents;
  private boolean hasStarted;
  private int step;
  private ShuffleInterval interval;
  private int dealtRound;

  /**
   * Draws or reads the population, which is the state at the first step that will be run.
   *
   * @param threadCount the most threads to work on, at least 1
   * @throws InputException if the population does not match the plan, has more than {@link
   *     #MAX_NUMBERS} numbers, or has an agent beyond a wall
   */
  public InMemorySimulation(SimulationPlan plan, Population population, int threadCount) {
    this.plan = plan;
    Shape shape = plan.model().shape();
    if (!population.shape().equals(shape) || population.size() != plan.rounds().agents()) {
      throw new InputException("the population's shape or size is not that of the plan");
    }
    if ((long) population.size() * shape.rowWidth() > MAX_NUMBERS) {
      throw new InputException("one JVM holds a population of at most 16 GiB");
    }
    interval = ShuffleInterval.first(plan.rounds(), 0);
    crew = new Crew(plan, threadCount, 0, plan.rounds().blocks());
    try {
      agents =
          new TiledPopulation(population, plan.problem().domain(), new Deal(plan, 0), crew.threads);
    } catch (RuntimeException refused) {
      close();
      throw refused;
    }
  }

  /**
   * Runs to the end, and gives the population at every step that was not yet run. For a fresh
   * simulation these are all steps from 0 to the last.
   *
   * @throws DivergenceException if a state overflows
   * @throws IllegalStateException if the simulation has already ended
   */
  public List<Observation> run() {
    if (step > plan.time().steps()) {
      throw new IllegalStateException("the simulation has ended; make another to run it again");
    }
    return runUntil(plan.time().steps() + 1);
  }

  /**
   * Runs from {@link #step()} to just before {@code end}, or to the simulation's end if that comes
   * first, and gives the population at the start of each of those steps. Where a simulation stops
   * on its way changes no result.
   *
   * @throws DivergenceException if a state overflows
   */
  public List<Observation> runUntil(int end) {
    List<Observation> all = new ArrayList<>();
    for (Leg part : new Leg(step, Math.min(end, plan.time().steps() + 1)).byRound(plan.rounds())) {
      all.addAll(runWithinRound(part));
    }
    return all;
  }

  /** Runs to the end, and keeps only the cost of those steps. */
  @Internal
  public double runForCost() {
    double cost = 0;
    while (step <= plan.time().steps()) {
      for (Observation seen : runUntil(plan.rounds().nextRound(step))) {
        cost += seen.costIn(plan.time());
      }
    }
    return cost;
  }

  /**
   * Runs the next leg, which may span rounds. The first leg may start at any step.
   *
   * @throws IllegalArgumentException if a later leg does not start where the last one ended
   * @deprecated Call {@link #runUntil}.
   */
  @Deprecated(since = "1.1.0")
  public List<Observation> run(Leg leg) {
    if (!hasStarted) {
      resumeAt(leg.from(), ShuffleInterval.first(plan.rounds(), leg.from()));
    }
    if (leg.from() != step) {
      throw new IllegalArgumentException(leg + " does not start at the present step, " + step);
    }
    return runUntil(leg.to());
  }

  /** The next step to run, of which {@link #read} gives the start. At the end it is steps + 1. */
  public int step() {
    return step;
  }

  /** The interval that the next step belongs to. */
  @Internal
  public ShuffleInterval interval() {
    return interval;
  }

  /** Declares the population to be a checkpoint's. */
  @Internal
  public void resumeAt(int step, ShuffleInterval interval) {
    hasStarted = true;
    this.step = step;
    this.interval = interval;
  }

  /**
   * Copies the present states of {@code count} agents from {@code first} on, row by row. A row is
   * the state and then the traits.
   */
  public void read(int first, int count, double[] into) {
    agents.read(first, count, into);
  }

  /** Ends the threads. The agents can still be read. */
  @Override
  public void close() {
    crew.close();
  }

  private List<Observation> runWithinRound(Leg leg) {
    if (dealtRound != interval.firstRound()) {
      dealtRound = interval.firstRound();
      agents.shuffle(new Deal(plan, dealtRound));
    }
    Tally seen = crew.run(agents.tiles, leg, () -> {});
    resumeAt(leg.to(), interval.cutShort(plan, seen).after(plan, seen));
    return Tally.observations(plan, leg, List.of(seen));
  }
}
