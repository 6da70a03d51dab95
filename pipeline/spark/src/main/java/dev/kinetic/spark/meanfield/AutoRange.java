package dev.kinetic.spark.meanfield;

import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldLimits;
import dev.kinetic.core.meanfield.MeanFieldSolver;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.policy.CloudPlan;
import dev.kinetic.core.policy.Family;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.policy.Outset;
import dev.kinetic.core.policy.Survey;
import dev.kinetic.core.policy.Threads;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import java.util.List;

/**
 * Chooses the ends of the grid: those of a bounded domain, or else around the initial law and the
 * target, and wider if mass leaves.
 */
record AutoRange(Problem problem, TimeGrid time, InitialLaw law) {
  /** A share of the mass at the grid's ends that changes no figure that users compare. */
  static final double NEGLIGIBLE_SHARE = 1e-4;

  private static final int PROBE_CELLS = 100;

  /** Each widening costs resolution, so a density that grows without bound is not followed. */
  private static final int MOST_WIDENINGS = 3;

  /** Forces and costs can lead the agents to a place that neither the law nor the target names. */
  private static final int MOST_WIDENINGS_TO_SEARCH = 7;

  private static final double GROWTH = 1.5;

  /** A range under this share of its distance from the origin is too short to divide into cells. */
  private static final double ROUND_OFF = 1e-10;

  private static final int SURVEYED = 16;
  private static final double SPREADS_OF_A_PATH = 4;

  /** The noise alone fills so many of its standard deviations. */
  private static final double DEVIATIONS = 10;

  Interval choose(List<Contender> contenders) {
    Domain domain = problem.domain();
    if (domain.has(Domain.Boundary.PERIODIC) || domain.has(Domain.Boundary.REFLECTING)) {
      return domain.axes().get(0).range();
    }
    // A plan heads for the target, unless the costs are the user's own.
    List<Contender> probed =
        contenders.stream()
            .filter(each -> each.isFeedback() || MeanFieldLimits.hasOwnCosts(problem))
            .toList();
    Interval range = aroundLawAndTarget();
    for (int widenings = mostWidenings(range); widenings > 0; widenings--) {
      MeanFieldSolver probe = probe(range);
      if (probed.stream().allMatch(contender -> staysInside(probe, contender))) {
        break;
      }
      range = widen(range, range.length() * ((GROWTH - 1) / 2));
    }
    return range;
  }

  private Interval aroundLawAndTarget() {
    Interval range = law.extent();
    for (double moment : time.times()) {
      for (double target : problem.objective().at(moment).target()) {
        range = new Interval(Math.min(range.lower(), target), Math.max(range.upper(), target));
      }
    }
    boolean isPoint = range.length() <= ROUND_OFF * Math.abs(range.lower());
    return isPoint ? widen(range, SPREADS_OF_A_PATH * travel()) : range;
  }

  /** A point has no length of its own, so one comes from how far its agents go. */
  private double travel() {
    AgentSample sample = AgentSample.ofLaw(problem, law.population(), SURVEYED, 0);
    Family family = Family.of(new CloudPlan(problem, time, Partners.RANDOM, sample, SURVEYED));
    return new Survey(family, new Outset(family, Inputs.own(problem), 0), 0, Threads.ONE).spread(0);
  }

  private int mostWidenings(Interval range) {
    if (MeanFieldLimits.isPlain(problem)) {
      return MOST_WIDENINGS;
    }
    double spread = DEVIATIONS * probe(range).noiseReach() / range.length();
    return MOST_WIDENINGS_TO_SEARCH + (int) Math.ceil(Math.log1p(spread) / Math.log(GROWTH));
  }

  private MeanFieldSolver probe(Interval range) {
    Grid grid = new Grid(range, PROBE_CELLS);
    return new MeanFieldSolver(problem, grid, time, law.masses(grid));
  }

  private static boolean staysInside(MeanFieldSolver probe, Contender contender) {
    return contender.solve(probe, (statistics, masses, u) -> {}).heldBack() <= NEGLIGIBLE_SHARE;
  }

  private static Interval widen(Interval range, double margin) {
    return new Interval(range.lower() - margin, range.upper() + margin);
  }
}
