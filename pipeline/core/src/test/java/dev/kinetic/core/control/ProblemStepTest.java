package dev.kinetic.core.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.Problems;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.WrittenInteraction;
import dev.kinetic.core.problem.Problem;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One step of a pair under each of a problem's keys. The expected values are worked by hand. */
class ProblemStepTest {
  private static final String LINE = "model.order = 1; model.dimension = 1;";
  private static final String CIRCLE =
      LINE + "model.domain.box = [0, 10]; model.domain.boundary = 'periodic';";

  @ParameterizedTest
  @ValueSource(strings = {"sznajd", "cucker-smale", "quasi-morse"})
  void aBuiltInModelIsItsFormulasToTheBit(String name) {
    Problem builtIn =
        Problems.of("model.name = '" + name + "'; model.order = " + Models.order(name));
    WrittenInteraction law = (WrittenInteraction) ((IsotropicModel) builtIn.model()).interaction();
    Model written =
        Formulas.model(
            builtIn.shape(),
            builtIn.model().cost(),
            law.formulas(builtIn.shape()),
            law.parameters());
    Random random = new Random(1);
    for (int pair = 0; pair < 50; pair++) {
      double[] state = random.doubles(2L * builtIn.shape().width(), -2, 2).toArray();
      assertThat(exact(Problem.of(written)).step(state, 0.1).next())
          .isEqualTo(exact(builtIn).step(state, 0.1).next());
    }
  }

  @Test
  void eachAgentSeesItsOwnPlaceAndItsPartnersNearestImage() {
    Problem problem = Problems.of(CIRCLE + "model.alignment = 'x1'; model.force = 'x1_other'");
    ClosedLoop.Step step =
        new ClosedLoop(problem, Controllers.none()).step(new double[] {1, 9}, 0.01);
    // The first sees its partner at −1, and the second at 11.
    assertThat(step.next())
        .containsExactly(new double[] {1 + 0.01 * (-2 - 1), 9 + 0.01 * (18 + 11)}, within(1e-14));
    assertThat(step.runningCost()).isEqualTo(2 * 2 * 2 / 2.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'consensus'", "9.5"})
  void theExactControllerSteersAcrossTheSeam(String target) {
    String law = "model.alignment = '1 / (1 + r)'; cost.target = ";
    ClosedLoop.Step round =
        exact(Problems.of(CIRCLE + law + target)).step(new double[] {0.5, 9}, 0.1);
    ClosedLoop.Step open =
        exact(Problems.of(LINE + law + target)).step(new double[] {10.5, 9}, 0.1);
    assertThat(round.control()).containsExactly(open.control(), within(1e-13));
    assertThat(round.control()[0]).isNegative();
    if (!target.contains("consensus")) {
      assertThat(round.runningCost()).isCloseTo(open.runningCost(), within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"quasi-morse", "anisotropic"})
  void theExactControllerAimsAtThePresentTarget(String name) {
    String model = "model.name = '" + name + "'; cost.target = ";
    double[] state = {0, 1, 1, 0, 0.3, -1, 2, 0.5};
    ClosedLoop.Step moving = exact(Problems.of(model + "['2 * t', 1]")).step(state, 1.5, 0.1);
    ClosedLoop.Step fixed = exact(Problems.of(model + "[3, 1]")).step(state, 0.1);
    assertThat(moving.control()).isEqualTo(fixed.control());
    assertThat(moving.runningCost()).isEqualTo(fixed.runningCost());
  }

  @Test
  void theControlIsCutScaledAndPriced() {
    Problem problem =
        Problems.of(
            LINE
                + "model.traits.gain = 0; model.actuation = 'gain'; cost.target = 0;"
                + "cost.control-limit = 0.5; cost.control-l1 = 2; cost.running = 'gain_other * t'");
    ClosedLoop loop = exact(problem);
    loop.setTraits(new double[] {3}, new double[] {0});
    ClosedLoop.Step step = loop.step(new double[] {4, -4}, 2, 0.1);
    assertThat(step.control()).containsExactly(new double[] {-0.5, 0}, within(1e-14));
    assertThat(step.next()).containsExactly(new double[] {4 - 0.1 * 3 * 0.5, -4}, within(1e-14));
    assertThat(step.runningCost()).isCloseTo(3 * 2 + 0.3 * 0.25 + 2 * 0.5, within(1e-13));
    assertThat(problem.unseenByPairLaw())
        .containsExactly(
            "model.actuation", "cost.running", "cost.control-l1", "cost.control-limit");
  }

  @Test
  void aParameterWinsOverTheTimeAndATrait() {
    Problem problem =
        Problems.of(
            LINE
                + "model.parameters.t = 5; model.parameters.m = 7; model.traits.m = 1; model.force = 't * m'");
    assertThat(new ClosedLoop(problem, Controllers.none()).step(new double[] {0, 1}, 2, 1).next())
        .containsExactly(35, 36);
  }

  private static ClosedLoop exact(Problem problem) {
    return new ClosedLoop(problem, Controllers.exact(problem));
  }
}
