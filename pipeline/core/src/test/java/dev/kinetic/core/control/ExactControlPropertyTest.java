package dev.kinetic.core.control;

import static dev.kinetic.core.Closeness.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** The dense solver on the full problem is the oracle of the small equations. */
@PropertyDefaults(tries = 200, shrinking = ShrinkingMode.OFF)
class ExactControlPropertyTest {
  /** Absent, constant, symmetric, asymmetric, and switched off for some pairs or agents. */
  private static final List<String> FORMULAS =
      List.of(
          "0",
          "0",
          "1.5",
          "-0.7",
          "1 / (1 + r^2)",
          "1 - x1^2",
          "2 * sin(3 * x1 - x1_other)",
          "r < 1 ? 1 : 0",
          "x1 < x1_other");

  enum States {
    RANDOM,
    SAME_POSITION,
    SAME_DRIVEN_STATE,
    SLOW,
    SLOW_AND_OPPOSITE,
    NEARLY_AGREED
  }

  @Property(seed = "1")
  void builtInModels(@ForAll long seed, @ForAll States states) {
    Random random = new Random(seed);
    int d = 1 + random.nextInt(3);
    Cost cost = cost(d, random);
    IsotropicModel model =
        switch (random.nextInt(4)) {
          case 0 -> Models.sznajd(d, cost);
          case 1 -> Models.cuckerSmale(d, cost, Map.of("beta", random.nextDouble(2)));
          default -> Models.quasiMorse(d, cost);
        };
    assertAgreesWithTheFullProblem(model, states, random);
  }

  @Property(seed = "2", tries = 600)
  void formulaModels(@ForAll long seed, @ForAll States states) {
    Random random = new Random(seed);
    Shape shape = new Shape(1 + random.nextInt(2), 1 + random.nextInt(2));
    Map<String, String> formulas =
        Map.of("self", pick(random), "alignment", pick(random), "attraction", pick(random));
    IsotropicModel model =
        Formulas.model(shape, cost(shape.dimension(), random), formulas, Map.of());
    assertAgreesWithTheFullProblem(model, states, random);
  }

  /**
   * Relative to the control's own size, however small, so that no control at all would fail. These
   * laws see only differences of velocities, and from a velocity of 0 the dense solver loses no
   * digit.
   */
  @Property(seed = "3")
  void agentsThatNearlyAgreeGetTheirSmallControlInFull(@ForAll long seed) {
    Random random = new Random(seed);
    Shape shape = new Shape(2, 1 + random.nextInt(2));
    Cost cost = Cost.consensus(Math.pow(10, random.nextDouble(-3, 1)));
    IsotropicModel model = Formulas.model(shape, cost, Map.of("alignment", pick(random)), Map.of());
    double[] state = state(shape, States.NEARLY_AGREED, random);
    double[] shifted = state.clone();
    int d = shape.dimension();
    for (int axis = 0; axis < d; axis++) {
      shifted[3 * d + axis] -= shifted[2 * d + axis];
      shifted[2 * d + axis] = 0;
    }
    double dt = Math.pow(10, random.nextDouble(-3, 0));
    double[] expected = step(FullProblem.of(model), shifted, dt).control();
    assertThat(error(step(model, state, dt).control(), expected, 0)).isLessThan(1e-7);
  }

  private static void assertAgreesWithTheFullProblem(
      IsotropicModel model, States states, Random random) {
    double[] state = state(model.shape(), states, random);
    double dt = Math.pow(10, random.nextDouble(-3, 0));
    ClosedLoop.Step small = step(model, state, dt);
    ClosedLoop.Step full = step(FullProblem.of(model), state, dt);
    assertThat(error(small.control(), full.control())).isLessThan(1e-7);
    assertThat(error(small.next(), full.next())).isLessThan(1e-7);
    assertThat(error(new double[] {small.runningCost()}, new double[] {full.runningCost()}))
        .isLessThan(1e-7);
  }

  private static ClosedLoop.Step step(Model model, double[] state, double dt) {
    return new ClosedLoop(model, Controllers.exact(model)).step(state, dt);
  }

  private static double[] state(Shape shape, States states, Random random) {
    int d = shape.dimension();
    double[] state = random.doubles(2L * shape.width(), -2, 2).toArray();
    for (int axis = 0; axis < d; axis++) {
      int own = 2 * shape.drivenOffset() + axis;
      switch (states) {
        case RANDOM -> {}
        case SAME_POSITION -> state[d + axis] = state[axis];
        case SAME_DRIVEN_STATE -> state[own + d] = state[own];
        case SLOW -> {
          state[own] /= 10;
          state[own + d] /= 10;
        }
        case SLOW_AND_OPPOSITE -> {
          state[own] /= 10;
          state[own + d] = -state[own];
        }
        case NEARLY_AGREED -> state[own + d] = state[own] + Math.pow(10, -random.nextInt(3, 16));
      }
    }
    return state;
  }

  private static Cost cost(int d, Random random) {
    double weight = Math.pow(10, random.nextDouble(-3, 1));
    return random.nextBoolean()
        ? Cost.consensus(weight)
        : new Cost(random.doubles(d, -1, 1).boxed().toList(), weight);
  }

  private static String pick(Random random) {
    return FORMULAS.get(random.nextInt(FORMULAS.size()));
  }
}
