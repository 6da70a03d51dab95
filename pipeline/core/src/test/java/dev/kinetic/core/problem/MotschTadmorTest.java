package dev.kinetic.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Alignment that is divided by the weight of all partners, so that a small group keeps its pace.
 */
class MotschTadmorTest {
  private static final int AGENTS = 601;
  private static final int STEPS = 20;
  private static final double DT = 0.05;
  private static final double ALPHA = 1.5;

  /** A tenth of the agents, and the rest, with φ = 1 within each group and 0 between them. */
  private static final String TWO_GROUPS =
      """
      model.traits.lot = 0; model.parameters.alpha = 1.5
      model.formulas.few = 'lot < 0.1'; model.formulas.phi = 'few == few_other'
      observables.few = 'mean(few * sum((v - mean(few * v) / mean(few))^2))'
      observables.many = 'mean((1 - few) * sum((v - mean((1 - few) * v) / mean(1 - few))^2))'
      """;

  /**
   * The m − 1 others of a group lie at −1/(m − 1) of an agent's deviation from the group's mean. So
   * a step takes Δt·α·m/(m − 1) off it, or Δt·α·m/(N − 1) without the division: in the limit, the
   * variances fall as exp(−2αt) and as exp(−2αt·m/N).
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachGroupsVarianceFallsAsTheClosedFormSays(boolean divides) {
    Problem problem =
        Problems.of(
            TWO_GROUPS
                + "model.force = 'alpha * others(phi * (v_other - v))"
                + (divides ? " / others(phi)'" : "'"));
    Trial trial =
        new Trial(
            problem, Controllers.none(), TimeGrid.of(STEPS, DT), AGENTS, new Interval(0, 1), 1);
    long few = Arrays.stream(trial.before(4)).filter(lot -> lot < 0.1).count();
    for (int group = 0; group < 2; group++) {
      double size = (double) (group == 0 ? few : AGENTS - few);
      double factor = 1 - DT * ALPHA * size / ((divides ? size : AGENTS) - 1);
      double[] variance = trial.observed(group);
      assertThat(variance[STEPS] / variance[0])
          .isCloseTo(Math.pow(factor, 2 * STEPS), withinPercentage(1e-8));
    }
  }

  @Test
  void exactTakesTheCoefficientsAsTheyStand() {
    Problem divided = Problems.of("model.alignment = 'exp(-r) / others(exp(-r))'");
    Problem told = Problems.of("model.traits.total = 1; model.alignment = 'exp(-r) / total'");
    assertThat(stepped(divided)).isDeepEqualTo(stepped(told));
  }

  @Test
  void aPairByItselfIsRefused() {
    Problem problem = Problems.of("model.force = 'others(v_other) - v'");
    assertThatThrownBy(() -> new ClosedLoop(problem, Controllers.none()))
        .hasMessage("one pair is too few for the mean or others in model.force");
    PairBatch pair = new PairBatch(problem.shape());
    pair.size = 1;
    assertThatThrownBy(() -> new PairStepper(problem, Controllers.none()).step(pair))
        .hasMessage("others(v_other) needs a whole population, and a pair is not one");
  }

  /** The fifth column is the term of one problem, and the trait of the other. */
  private static double[][] stepped(Problem problem) {
    PairBatch pair = problem.populationTerms().newBatch(problem.shape());
    pair.size = 1;
    pair.dt[0] = DT;
    for (int column = 0; column < 5; column++) {
      pair.a[column][0] = 0.1 * (1 + column);
      pair.b[column][0] = 1.0 / (1 + column);
    }
    new PairStepper(problem, Controllers.exact(problem.model())).step(pair);
    return new double[][] {pair.a[2], pair.a[3], pair.b[2], pair.b[3]};
  }
}
