package dev.kinetic.core.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.FormulaLaw;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.meanfield.MeanFieldSolver.Outcome;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Noise, forces, domains and users' costs. Every density starts uniform on [−1, 1]. */
class WholeProblemsTest {
  private static final MeanFieldSolver.Observer IGNORE = (statistics, masses, control) -> {};
  private static final Interval WIDE = new Interval(-3, 3);
  private static final double DT = 0.04;
  private static final TimeGrid TIME = TimeGrid.of(25, DT);
  private static final double WEIGHT = 0.2;

  /**
   * The expected costs use no grid: NumPy followed characteristics from 96 Gauss-Legendre nodes (48
   * agree to 4 digits), and SciPy's L-BFGS-B found the positive and negative parts of the controls.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          cost.control-limit = 0.4                                                    | 0.284929
          cost.control-l1 = 0.2                                                       | 0.243717
          model.actuation = 'exp(-4 * x1^2)'                                          | 0.400790
          cost.control-l1 = 0.1; cost.control-limit = 0.6; model.actuation = 'x1-0.5' | 0.296373
          """)
  void aConstrainedOptimumMeetsAnIndependentSolution(String keys, double expected) {
    Problem problem =
        problem("cost.target = [0.3]; model.self = 0.5; model.alignment = '2/(1+4*r^2)';" + keys);
    MeanFieldSolver solver = solver(problem, new Interval(-2, 2), 400, TIME);
    double limit = problem.objective().limit();
    MeanFieldSolver.Observer withinLimit =
        (at, masses, u) ->
            assertThat(Arrays.stream(u).map(Math::abs).max().orElseThrow())
                .isLessThanOrEqualTo(limit);

    Outcome optimal = solver.optimal(withinLimit);
    assertThat(optimal.cost()).isCloseTo(expected, withinPercentage(0.1));
    assertThat(optimal.optimalityGap()).isLessThan(1e-6);
    assertThat(solver.recedingHorizon(0.4, withinLimit).cost()).isGreaterThan(optimal.cost());
  }

  /** In one step, u² + 0.5·|u| + (x + u)² is least at u = 0 just where |x| ≤ 0.25. */
  @Test
  void anL1PriceLeavesSomeAgentsAlone() {
    Problem problem =
        problem(
            "cost.running = 0; cost.terminal = 'x1^2'; cost.control-weight = 1;"
                + "cost.control-l1 = 0.5");
    double[] share = new double[2];
    solver(problem, new Interval(-1, 1), 400, TimeGrid.of(1, 1))
        .optimal((at, masses, u) -> share[at.step()] = at.controlledShare());
    assertThat(share[0]).isCloseTo(0.75, within(0.01));
  }

  /**
   * The mean tracks a moving target against a force, and the deviations from it are shaken by the
   * noise. Both are regulators with a terminal cost, whose values follow by recursion.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "model.force = 'cos(3*t) + (1 + t) * (x1_other - x1)'; cost.target = ['sin(2*t)']",
        "model.force = 'cos(3*t)'; model.alignment = '1 + t'; cost.running = '(x1 - sin(2*t))^2'",
        "model.force = 'cos(3*t)'; model.alignment = '1 + t';"
            + "cost.running = 'r^2 / 2 + (x1 - sin(2*t)) * (x1_other - sin(2*t))'"
      })
  void aNoisyTrackingProblemIsThatOfItsRegulators(String keys) {
    Problem problem =
        problem(
            keys + "; model.noise = '0.5 - 0.3*t'; model.actuation = 2; cost.terminal = 'x1^2'");
    // The mean's value is a·m² + 2b·m + c, and that of the variance is p·V + q.
    double a = 1;
    double b = 0;
    double c = 0;
    double p = 1;
    double q = 0;
    double stiffness = WEIGHT / (4 * DT);
    for (int step = TIME.steps() - 1; step >= 0; step--) {
      double t = step * DT;
      double push = DT * Math.cos(3 * t);
      double target = Math.sin(2 * t);
      double kept = stiffness / (stiffness + a);
      c += -b * b / (stiffness + a) + kept * (a * push + 2 * b) * push + DT * target * target;
      b = kept * (a * push + b) - DT * target;
      a = kept * a + DT;
      q += p * DT * Math.pow(0.5 - 0.3 * t, 2);
      p = DT + Math.pow(1 - DT * (1 + t), 2) * p * stiffness / (stiffness + p);
    }
    double expected = c + p / 3 + q;

    MeanFieldSolver solver = solver(problem, new Interval(-2, 2.5), 250, TIME);
    assertThat(solver.optimal(IGNORE).cost()).isCloseTo(expected, withinPercentage(0.3));
    // A window that always reaches the end is the optimum.
    assertThat(solver.recedingHorizon(2, IGNORE).cost()).isCloseTo(expected, withinPercentage(0.3));
  }

  /**
   * A noise of x* − x feeds on the variance: V' = (1 + Δt)·g²·V + Δt·V, where the control contracts
   * by g. A plan that missed what an agent adds to the others' noise would cost 2.7% more.
   */
  @Test
  void aNoiseMaySeeThePartner() {
    double p = 0;
    double stiffness = WEIGHT / DT;
    for (int step = 0; step < TIME.steps(); step++) {
      p = DT + DT * p + (1 + DT) * p * stiffness / (stiffness + (1 + DT) * p);
    }
    Outcome optimal =
        solver(problem("model.noise = 'x1_other - x1'"), new Interval(-4, 4), 800, TIME)
            .optimal(IGNORE);
    assertThat(optimal.cost()).isCloseTo(p / 3, withinPercentage(0.2));
    assertThat(optimal.optimalityGap()).isLessThan(1e-6);
  }

  /**
   * Each expected value is the root of its law's self-consistency equation, or the variance of
   * Toscani's Beta(2, 2). Read as Stratonovich's, that noise would give 0.25.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          periodic   | 3.141592653589793 | 4*sin(x1_other - x1)       | sqrt(2)            | hypot(mean(cos(x1)), mean(sin(x1))) | 0.831462
          reflecting | 1                 | x1_other - x1              | sqrt(0.5*(1-x1^2)) | mean(r^2) / 2                       | 0.2
          reflecting | 1                 | 0                          | 3                  | mean(x1^2)                          | 0.333333
          open       | 2.5               | 0.2*(t<1) - x1^3 + x1_other | sqrt(0.4)          | mean(x1)                            | 0.851479
          """)
  void theDensitySettlesInItsKnownSteadyState(
      String boundary, double end, String force, String noise, String reading, double expected) {
    Problem problem =
        problem(
            ("model.domain.box = [-%s, %1$s]; model.domain.boundary = '%s'; model.force = '%s';"
                    + "model.noise = '%s'; observables.it = '%s'")
                .formatted(end, boundary, force, noise, reading));
    double[] total = new double[1];
    double[] values = new double[2];
    for (int k = 0; k < 2; k++) {
      Outcome outcome =
          solver(problem, new Interval(-end, end), 100 << k, TimeGrid.of(600 << k, 0.02 / (1 << k)))
              .feedback(Controllers.none(), (at, m, u) -> total[0] = Arrays.stream(m).sum());
      values[k] = outcome.observables().get(0);
      assertThat(total[0]).isCloseTo(1, within(1e-11));
      assertThat(outcome.heldBack()).isLessThan(1e-6);
    }
    // The errors of cell and step are of first order, so halving both shows their limit.
    assertThat(2 * values[1] - values[0]).isCloseTo(expected, withinPercentage(0.5));
  }

  /** A circle has no special place, so its seam may lie anywhere, even between law and target. */
  @Test
  void turningTheCircleChangesNoCost() {
    double[][] costs = new double[2][];
    for (int turn = 0; turn < 2; turn++) {
      Interval box = turn == 0 ? new Interval(-1.2, 4.8) : new Interval(-4.5, 1.5);
      Problem problem =
          problem(
              "model.alignment = '1 / (1 + r)'; model.noise = 0.3; cost.target = [-1.8];"
                  + "model.domain.boundary = 'periodic'; model.domain.box = [%s, %s]"
                      .formatted(box.lower(), box.upper()));
      MeanFieldSolver solver = solver(problem, box, 120, TIME);
      costs[turn] =
          new double[] {
            solver.feedback(Controllers.exact(problem), IGNORE).cost(),
            solver.recedingHorizon(0.3, IGNORE).cost(),
            solver.optimal(IGNORE).cost()
          };
    }
    assertThat(costs[0]).containsExactly(costs[1], within(1e-4));
    assertThat(costs[0][2]).isLessThan(costs[0][0]).isLessThan(costs[0][1]);
  }

  /** A step of 7 takes [−1, 1] to [6, 8], which walls at ±2 mirror twice, to [−2, 0]. */
  @Test
  void wallsMirrorMassAsOftenAsItTakes() {
    Problem problem =
        problem(
            "model.force = 7; model.domain.box = [-2, 2]; model.domain.boundary = 'reflecting'");
    double[] mean = new double[1];
    Outcome outcome =
        solver(problem, new Interval(-2, 2), 40, TimeGrid.of(1, 1))
            .feedback(Controllers.none(), (at, masses, u) -> mean[0] = at.mean());
    assertThat(mean[0]).isCloseTo(-1, within(1e-12));
    assertThat(outcome.heldBack()).isZero();
  }

  /** The law u = t is cut at 0.5 and doubled, whether or not it claims to see the partner. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFeedbackLawMayReadTheTime(boolean seesPartner) {
    Problem problem =
        problem("model.actuation = 2; cost.control-limit = 0.5; observables.centre = 'mean(x1)'");
    double expected =
        Arrays.stream(TIME.times(), 0, TIME.steps()).map(t -> 2 * DT * Math.min(t, 0.5)).sum();
    Outcome outcome = solver(problem, WIDE, 60, TIME).feedback(new Clock(seesPartner), IGNORE);
    assertThat(outcome.observables().get(0)).isCloseTo(expected, within(1e-4));
  }

  /** Each draws agents to their mean at the rate 1, which takes 1 − dt off every deviation. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          model.force = 'mean(x) - x'                            | t
          model.force = 't + others(x_other - x)'                | 0
          model.force = 'others(x_other, 9) - x'                 | t
          model.alignment = '(2 + x1) / others(2 + x1)'          | t
          model.actuation = 'mean(2)'                            | (t + mean(x) - x) / 2
          """)
  void aDensityHasMeansAndOthers(String keys, String law) {
    Problem problem = problem(keys + "; observables.spread = 'mean((x1 - mean(x1))^2)'");
    Controller controller =
        new FormulaLaw(problem.language().perAxis(List.of(new Formula("u", law))));
    MeanFieldSolver solver = solver(problem, new Interval(-1, 1), 400, TIME);
    assertThat(solver.feedback(controller, IGNORE).observables().get(0))
        .isCloseTo(Math.pow(1 - DT, 2 * TIME.steps()) / 3, withinPercentage(0.5));
    assertThatThrownBy(() -> solver.optimal(IGNORE))
        .hasMessageContaining("cannot plan through the mean or others in");
  }

  /** Two agents from the uniform law on [−1, 1] are within R with the chance 1 − (1 − R/2)². */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.107, 0.119})
  void aRangeCountsTheMassWithinItWhereverItsEdgeLies(double range) {
    Problem problem = problem("observables.near = 'mean(others(1, " + range + "))'");
    Outcome outcome =
        solver(problem, new Interval(-1, 1), 100, TimeGrid.of(1, 1))
            .feedback(Controllers.none(), IGNORE);
    assertThat(outcome.observables().get(0))
        .isCloseTo(range - range * range / 4, withinPercentage(0.2));
  }

  private record Clock(boolean seesPartner) implements Controller, Controller.Kernel {
    @Override
    public Kernel newKernel() {
      return this;
    }

    @Override
    public void control(PairBatch pairs) {
      System.arraycopy(pairs.time, 0, pairs.controlA[0], 0, pairs.size);
      System.arraycopy(pairs.time, 0, pairs.controlB[0], 0, pairs.size);
    }
  }

  private static Problem problem(String keys) {
    return Problems.of(
        "model.order = 1; model.dimension = 1; cost.control-weight = " + WEIGHT + ";" + keys);
  }

  private static MeanFieldSolver solver(Problem problem, Interval range, int cells, TimeGrid time) {
    Grid grid = Grid.in(problem.domain(), range, cells);
    double[] masses = grid.masses(x -> Math.max(0, Math.min(1, (x + 1) / 2)));
    return new MeanFieldSolver(problem, grid, time, masses);
  }
}
