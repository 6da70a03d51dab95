package dev.kinetic.core.pairing;

import dev.kinetic.core.Stable;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;

/**
 * All that decides a simulation's result, apart from the initial population.
 *
 * <p>Every step from 0 to {@code time.steps()} is observed. The last of them finds its controls for
 * the running cost, and moves nobody. A plan is immutable, and equal plans give the same bits.
 *
 * @param controller one that was made for this problem
 * @param rounds the count of agents, and how they are paired
 * @param sampling what is recorded beside the statistics
 * @param seed keys the pairing and the noise; a drawn population has a seed of its own
 */
@Stable
public record SimulationPlan(
    Problem problem,
    Controller controller,
    TimeGrid time,
    Rounds rounds,
    Sampling sampling,
    long seed)
    implements Serializable {
  /** Settles the {@link Islands} of the rounds, by what the problem and the controller see. */
  public SimulationPlan {
    rounds = rounds.seeing(problem.observedTerms().and(controller.populationTerms()));
  }

  /** The plan of a model by itself. */
  public SimulationPlan(
      Model model,
      Controller controller,
      TimeGrid time,
      Rounds rounds,
      Sampling sampling,
      long seed) {
    this(Problem.of(model), controller, time, rounds, sampling, seed);
  }

  /** The problem's model. */
  public Model model() {
    return problem.model();
  }

  /**
   * The leg that starts at a step, and ends with its round, the simulation or at {@code limit}.
   *
   * @deprecated {@link InMemorySimulation#runUntil} needs no legs.
   */
  @Deprecated(since = "1.1.0")
  public Leg leg(int from, int limit) {
    return new Leg(from, Math.min(rounds.nextRound(from), Math.min(limit, time.steps() + 1)));
  }

  /**
   * A random order of the agents, keyed by the round that a leg starts in.
   *
   * @deprecated A part of the engine, with no replacement.
   */
  @Deprecated(since = "1.1.0")
  public SlotPermutation slots(Leg leg) {
    return permutation(leg.from() / rounds.stepsPerRound());
  }

  PopulationTerms terms() {
    return problem.observedTerms().and(controller.populationTerms());
  }

  PairBatch newBatch() {
    return terms().newBatch(problem.shape());
  }

  SlotPermutation permutation(int round) {
    return new SlotPermutation(rounds.agents(), Keys.child(Keys.stream(seed, "slots"), round));
  }

  boolean isDue(int step, int every) {
    return every > 0 && (step % every == 0 || step == time.steps());
  }
}
