package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the solver can take on, known before it starts. */
public final class MeanFieldLimits {
  /** The most steps times nodes that an optimal plan may span; each takes 48 bytes. */
  private static final long MAX_PLAN_SIZE = 10_000_000;

  /** The most numbers in the tables of means that see the partner. */
  private static final long MAX_OBSERVED = 1 << 25;

  private MeanFieldLimits() {}

  /** Why a problem has no density on so many cells, in words that follow "mean-field". */
  public static Optional<String> obstacle(Problem problem, TimeGrid time, int cells) {
    var shape = problem.shape();
    var means = problem.observableFormulas().terms();
    if (shape.width() != 1) {
      return Optional.of(
          "needs a first-order model in one dimension, but %s has order %s and dimension %s"
              .formatted(problem.model().name(), shape.order(), shape.dimension()));
    }
    if (!shape.traits().isEmpty()) {
      return Optional.of("follows one density of like agents, so it cannot honour model.traits");
    }
    if (problem.actuation().seesPartner()) {
      return Optional.of("cannot honour a model.actuation that depends on the partner");
    }
    int tables =
        (means.seesPartner() ? means.size() : 0)
            + problem.observedTerms().passes().stream()
                .mapToInt(pass -> pass.isMean() ? 0 : pass.size())
                .sum();
    if ((long) tables * cells * cells > MAX_OBSERVED) {
      return Optional.of(
          "cannot hold %s means that see the partner; lower mean-field.cells to %s"
              .formatted(tables, (int) Math.sqrt((double) MAX_OBSERVED / tables)));
    }
    if (problem.coefficients().isEmpty()
        && !PairDrift.suitsEquation(problem.model(), time.strength(0))) {
      return Optional.of(PairDrift.needsPlainControl(problem.model()));
    }
    return Optional.empty();
  }

  /** Whether a problem is no more than a pair law that is the same at all times. */
  public static boolean isPlain(Problem problem) {
    return problem.unseenByPairLaw().isEmpty()
        && problem.populationTerms().isEmpty()
        && !problem.domain().has(Domain.Boundary.PERIODIC)
        && problem.coefficients().filter(AgentFormulas::seesTime).isEmpty();
  }

  /** Whether every step of a plan has to evaluate some formula for all pairs of nodes anew. */
  public static boolean plansSlowly(Problem problem) {
    return problem.coefficients().filter(AgentFormulas::seesTime).isPresent()
        || Stream.of(problem.force(), problem.noise(), problem.objective().running())
            .anyMatch(formulas -> formulas.seesTime() && formulas.seesPartner());
  }

  /** Whether the costs may draw the agents elsewhere than to the target or to their mean. */
  public static boolean hasOwnCosts(Problem problem) {
    return !problem.objective().hasGoal() || problem.objective().terminal().size() > 0;
  }

  /** The most steps that a plan on so many cells can look ahead. */
  public static int longestPlan(int cells) {
    return (int) (MAX_PLAN_SIZE / (cells + 1));
  }

  /** The most steps that a window covers, counted up to just past {@code most}. */
  public static int longestWindow(TimeGrid time, double window, int most) {
    return IntStream.range(0, time.lengths().size())
        .map(first -> stepsWithin(time, window, first, most))
        .max()
        .orElseThrow();
  }

  /** The steps of a window that starts at {@code first}, counted up to just past {@code most}. */
  static int stepsWithin(TimeGrid time, double window, int first, int most) {
    int steps = 0;
    double covered = 0;
    // A control pays off only in the step after it, so a window of one step would never steer.
    while (steps <= most && (steps < 2 || covered + time.dt(first + steps) / 2 < window)) {
      covered += time.dt(first + steps++);
    }
    return steps;
  }

  /** A plan's adjoint knows what an agent does to its partner, and not what it does to a mean. */
  public static void requirePlannable(Problem problem) {
    if (!problem.populationTerms().isEmpty()) {
      throw new InputException(
          ("mpc and optimal cannot plan through the mean or others in "
                  + problem.keysThatSeePopulation())
              + "; leave them out of mean-field.controllers");
    }
  }

  /** Refuses a plan that does not fit. */
  public static void requireRoom(int cells, int steps) {
    if (steps > longestPlan(cells)) {
      throw new InputException(
          "an optimal control on %s cells can look at most %s steps ahead; lower mean-field.cells"
                  .formatted(cells, longestPlan(cells))
              + " or mean-field.window, or leave it out of mean-field.controllers");
    }
  }
}
