package dev.kinetic.core.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The linear model x' = x + Δt·(self·x + alignment·(mean − x) + u), from the uniform law on [0, 1].
 * Its mean and the deviations from it are two scalar regulators, whose costs follow by recursion.
 */
class MeanFieldSolverTest {
  private static final double WEIGHT = 0.1;
  private static final double MEAN = 0.5;
  private static final double VARIANCE = 1.0 / 12;
  private static final Grid GRID = new Grid(new Interval(-0.5, 1.5), 400);
  private static final TimeGrid TIME = TimeGrid.of(20, 0.025);
  private static final MeanFieldSolver.Observer IGNORE = (statistics, masses, control) -> {};

  private record Linear(double self, double alignment) implements Interaction {
    @Override
    public Terms terms() {
      return new Terms(
          /* self= */ true, /* alignment= */ true, /* attraction= */ false, /* symmetric= */ false);
    }

    @Override
    public Evaluator newEvaluator() {
      return pairs -> {
        for (var coefficients : List.of(pairs.coefficientsA, pairs.coefficientsB)) {
          Arrays.fill(coefficients.self, self);
          Arrays.fill(coefficients.alignment, alignment);
        }
      };
    }
  }

  // Under strong interaction the adjoint's term for the cost to others is as large as the rest.
  @ParameterizedTest
  @CsvSource({"0, 0", "1, 1", "-1, -3", "2, 10"})
  void optimalAndMpcAreThoseOfTheRegulators(double self, double alignment) {
    MeanFieldSolver solver = solver(self, alignment, TIME);
    for (int window : new int[] {0, 8}) {
      MeanFieldSolver.Outcome outcome =
          window == 0 ? solver.optimal(IGNORE) : solver.recedingHorizon(window * 0.025, IGNORE);
      double expected =
          MEAN * MEAN * regulatorCost(self, TIME, window)
              + VARIANCE * regulatorCost(self - alignment, TIME, window);
      assertThat(outcome.cost()).isCloseTo(expected, withinPercentage(0.1));
      assertThat(outcome.optimalityGap()).isLessThan(1e-4);
    }
  }

  @Test
  void stepsMayDifferInLength() {
    List<Double> lengths = IntStream.range(0, 20).mapToObj(n -> 0.01 + 0.002 * n).toList();
    TimeGrid time = new TimeGrid(20, lengths, 0);
    double expected =
        MEAN * MEAN * regulatorCost(1, time, 0) + VARIANCE * regulatorCost(-1, time, 0);
    assertThat(solver(1, 2, time).optimal(IGNORE).cost())
        .isCloseTo(expected, withinPercentage(0.1));
  }

  @Test
  void massThatWouldLeaveTheGridIsKeptAndCounted() {
    double[] total = new double[1];
    MeanFieldSolver.Outcome outcome =
        solver(2, 0, TIME)
            .feedback(
                Controllers.none(), (at, masses, u) -> total[0] = Arrays.stream(masses).sum());
    // 20 steps stretch x by 1.05^20, which takes all that started above 0.565 past 1.5.
    assertThat(outcome.heldBack()).isCloseTo(1 - 1.5 / Math.pow(1.05, 20), withinPercentage(1));
    assertThat(total[0]).isCloseTo(1, withinPercentage(1e-11));
  }

  /** Where an agent has as many partners on its left as on its right, the density stays flat. */
  @Test
  void aJumpAtAWholeCountOfCellsLeavesNoRipples() {
    Model model =
        Formulas.model(
            new Shape(1, 1), Cost.consensus(1), Map.of("alignment", "r < 0.4 ? 1 : 0"), Map.of());
    Grid grid = new Grid(new Interval(-1, 1), 400);
    List<double[]> seen = new ArrayList<>();
    new MeanFieldSolver(Problem.of(model), grid, TimeGrid.of(1, 0.1), grid.masses(x -> (x + 1) / 2))
        .feedback(Controllers.none(), (at, masses, u) -> seen.add(masses.clone()));
    assertThat(Arrays.stream(seen.get(1), 100, 300))
        .allSatisfy(mass -> assertThat(mass).isCloseTo(1.0 / 400, withinPercentage(1e-7)));
  }

  @Test
  void refusesWhatItCannotSolve() {
    Model plane = Models.sznajd(2, Cost.consensus(1));
    assertThatThrownBy(
            () -> new MeanFieldSolver(Problem.of(plane), GRID, TIME, new double[GRID.nodes()]))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("first-order model in one dimension");
    assertThatThrownBy(() -> solver(0, 0, TimeGrid.of(30_000, 0.01)).optimal(IGNORE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at most 24937 steps ahead; lower mean-field.cells");
  }

  @Test
  void aModelInJavaIsKnownBeforehandToSuitTheEquationOrNot() {
    Cost cost = Cost.consensus(1);
    Problem plain = Problem.of(Models.dense(new Geared(1), 1, cost, Map.of()));
    Problem geared = Problem.of(Models.dense(new Geared(2), 1, cost, Map.of()));
    assertThat(MeanFieldLimits.obstacle(plain, TIME, 400)).isEmpty();
    assertThat(MeanFieldLimits.obstacle(geared, TIME, 400).orElseThrow()).contains("B = dt*I");
  }

  private record Geared(double gear) implements ModelProvider {
    @Override
    public String name() {
      return "geared";
    }

    @Override
    public int order() {
      return 1;
    }

    @Override
    public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
      return (state, dt, a, b) -> {
        b[0][0] *= gear;
        b[1][1] *= gear;
      };
    }
  }

  private static MeanFieldSolver solver(double self, double alignment, TimeGrid time) {
    Cost cost = new Cost(List.of(0.0), WEIGHT);
    Model model = new IsotropicModel("linear", new Shape(1, 1), cost, new Linear(self, alignment));
    return new MeanFieldSolver(
        Problem.of(model), GRID, time, GRID.masses(x -> Math.max(0, Math.min(1, x))));
  }

  /**
   * The cost of y' = y + Δt·(rate·y + u) from y = 1, planned so many steps ahead, or to the end.
   */
  private static double regulatorCost(double rate, TimeGrid time, int window) {
    double y = 1;
    double cost = 0;
    for (int step = 0; step < time.steps(); step++) {
      double value = 0;
      double gain = 0;
      for (int n = (window == 0 ? time.steps() : step + window) - 1; n >= step; n--) {
        double dt = time.dt(n);
        double growth = 1 + dt * rate;
        gain = value * growth / (WEIGHT + value * dt);
        value = dt + value * growth * (growth - dt * gain);
      }
      cost += time.dt(step) * y * y * (1 + WEIGHT * gain * gain);
      y *= 1 + time.dt(step) * (rate - gain);
    }
    return cost;
  }
}
