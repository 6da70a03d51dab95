package dev.kinetic.core.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The paper's Test 1. The reference costs were computed apart from this project and with no grid:
 * by forward Euler along characteristics from Gauss-Legendre nodes, and the optimum by L-BFGS.
 */
class SznajdReferenceTest {
  private static final Interval OPINIONS = new Interval(-1, 1);
  private static final Model MODEL = Models.sznajd(1, new Cost(List.of(0.0), 0.05));
  private static final Controller EXACT = Controllers.exact(MODEL);
  private static final TimeGrid TIME = TimeGrid.of(300, 0.01);
  private static final int SHIPPED_CELLS = 400;
  private static final MeanFieldSolver.Observer IGNORE = (statistics, masses, control) -> {};

  enum Start {
    UNIFORM(0.08895121, 0.08894358),
    BIMODAL(0.07583870, 0.07583335);

    final double exactCost;
    final double optimalCost;

    Start(double exactCost, double optimalCost) {
      this.exactCost = exactCost;
      this.optimalCost = optimalCost;
    }

    Distribution law() {
      return this == UNIFORM
          ? Distribution.uniform(List.of(OPINIONS))
          : Distribution.withDensity(
              x ->
                  Math.max(0.05 - 4 * (x + 0.75) * (x + 0.75), 0)
                      + Math.max(0.15 - (x - 0.5) * (x - 0.5), 0),
              OPINIONS);
    }

    MeanFieldSolver solver(int cells) {
      Grid grid = new Grid(OPINIONS, cells);
      return new MeanFieldSolver(Problem.of(MODEL), grid, TIME, grid.masses(law()::cumulative));
    }
  }

  @ParameterizedTest
  @EnumSource(Start.class)
  void costsConvergeToTheReferenceAtLeastAtFirstOrder(Start start) {
    double exactBound = 0.02;
    double optimalBound = 0.02;
    for (int cells = 100; cells <= 1600; cells *= 2) {
      MeanFieldSolver solver = start.solver(cells);
      double exactError = Math.abs(solver.feedback(EXACT, IGNORE).cost() / start.exactCost - 1);
      double optimalError = Math.abs(solver.optimal(IGNORE).cost() / start.optimalCost - 1);
      assertThat(exactError).as("exact on %s cells", cells).isLessThan(exactBound);
      assertThat(optimalError).as("optimal on %s cells", cells).isLessThan(optimalBound);
      exactBound = exactError / 2;
      optimalBound = optimalError / 2;
    }
    assertThat(2 * Math.max(exactBound, optimalBound)).isLessThan(2e-4);
  }

  @ParameterizedTest
  @EnumSource(Start.class)
  void onTheShippedGridOptimalIsTheCheapestAndAllAreWithinOnePercent(Start start) {
    MeanFieldSolver solver = start.solver(SHIPPED_CELLS);
    MeanFieldSolver.Outcome optimal = solver.optimal(IGNORE);
    double exact = solver.feedback(EXACT, IGNORE).cost();
    double mpc = solver.recedingHorizon(0.5, IGNORE).cost();

    assertThat(optimal.optimalityGap()).isLessThan(1e-8);
    assertThat(optimal.cost() / start.optimalCost).isCloseTo(1, within(0.01));
    assertThat(exact / start.exactCost).isCloseTo(1, within(0.01));
    assertThat(exact / optimal.cost()).isStrictlyBetween(1.0, 1.001);
    assertThat(mpc / optimal.cost()).isStrictlyBetween(1.0, 1.001);
  }

  @Test
  void massIsConservedAndNeverNegative() {
    List<double[]> seen = new ArrayList<>();
    MeanFieldSolver.Observer keep = (statistics, masses, control) -> seen.add(masses.clone());
    MeanFieldSolver solver = Start.BIMODAL.solver(100);
    solver.feedback(Controllers.none(), keep);
    solver.feedback(EXACT, keep);
    solver.recedingHorizon(0.5, keep);
    solver.optimal(keep);

    assertThat(seen).hasSize(4 * 301);
    for (double[] masses : seen) {
      assertThat(Arrays.stream(masses).sum()).isCloseTo(1, within(1e-13));
      assertThat(Arrays.stream(masses).min().orElseThrow()).isNotNegative();
    }
  }

  /**
   * The two distribution functions are compared in L¹, the Wasserstein distance, as the density
   * contracts from a spread of 0.5. Sampling 2^17 agents adds about 0.001, and pairing at ε = 0.01
   * blurs the density by less than 0.002.
   */
  @ParameterizedTest
  @EnumSource(Start.class)
  void theMonteCarloDensityAgrees(Start start) {
    int agents = 1 << 17;
    Grid grid = new Grid(OPINIONS, SHIPPED_CELLS);
    List<double[]> meanField = new ArrayList<>();
    start.solver(SHIPPED_CELLS).feedback(EXACT, (step, masses, u) -> meanField.add(masses.clone()));

    Interval aroundNodes = new Interval(-1 - grid.spacing() / 2, 1 + grid.spacing() / 2);
    Sampling sampling =
        new Sampling(List.of(new Sampling.Histogram(0, aroundNodes, grid.nodes())), 1, 0);
    SimulationPlan plan =
        new SimulationPlan(MODEL, EXACT, TimeGrid.of(60, 0.01), Rounds.auto(agents), sampling, 1);
    DrawnPopulation population = new DrawnPopulation(MODEL.shape(), agents, 1, start.law());
    try (InMemorySimulation simulation = new InMemorySimulation(plan, population, 1)) {
      for (Observation observed : simulation.run()) {
        double ahead = 0;
        double distance = 0;
        for (int node = 0; node < grid.nodes(); node++) {
          double share = (double) observed.counts().get(0)[node + 1] / agents;
          ahead += share - meanField.get(observed.step())[node];
          distance += Math.abs(ahead) * grid.spacing();
        }
        assertThat(distance).as("step %s", observed.step()).isLessThan(0.003);
      }
    }
  }
}
