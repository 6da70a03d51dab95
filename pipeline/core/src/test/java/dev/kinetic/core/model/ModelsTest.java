package dev.kinetic.core.model;

import static dev.kinetic.core.Closeness.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controllers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModelsTest {
  private static final Cost COST = Cost.consensus(0.05);
  private static final DenseModel ANISOTROPIC = anisotropic(4, Map.of());

  private record FirstOrder(String name, DenseLaw law) implements ModelProvider {
    @Override
    public int order() {
      return 1;
    }

    @Override
    public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
      return law;
    }
  }

  /** At r = 1 along the first axis the kernel is diag(3, 1)/2, and the weights are 0.05 and 0.2. */
  @Test
  void anisotropicPullsHarderAlongTheLineBetweenTheAgents() {
    Model model = anisotropic(2, Map.of());
    PairBatch pair = new PairBatch(model.shape());
    pair.size = 1;
    pair.dt[0] = 0.1;
    double[] state = {0, 0, 1, 0, 0, 0, 1, 1};
    PairStates.put(state, pair, 0);
    PairStates.putControl(new double[] {1, 0, 0, 2}, pair, 0);
    Dynamics dynamics = model.newDynamics();
    double[] effort = new double[1];
    dynamics.freeze(pair);
    dynamics.effort(pair, effort);
    dynamics.advance(pair);
    PairStates.get(pair, 0, state);
    assertThat(error(state, new double[] {0, 0, 1.1, 0.1, 0.25, 0.05, 0.85, 1.15}))
        .isLessThan(1e-15);
    assertThat(error(effort, new double[] {0.85})).isLessThan(1e-15);
  }

  @Test
  void anisotropicsFastStepIsThatOfItsMatrices() {
    PairBatch fast = batch(ANISOTROPIC);
    PairBatch plain = batch(ANISOTROPIC);
    double[] fastEffort = step(ANISOTROPIC.newDynamics(), fast);
    double[] plainEffort = step(new DenseDynamics(ANISOTROPIC.newMatrices()), plain);
    assertThat(error(fast.a, plain.a)).isLessThan(1e-15);
    assertThat(error(fast.b, plain.b)).isLessThan(1e-15);
    assertThat(error(fastEffort, plainEffort)).isLessThan(1e-15);
  }

  static Stream<Model> oneOfEachKind() {
    DenseLaw mixing =
        (state, dt, a, b) -> {
          a[0][1] += dt * state[2];
          b[0][3] += dt * state[1];
        };
    return Stream.of(
        Models.sznajd(2, COST), Models.quasiMorse(3, COST), ANISOTROPIC, dense(2, mixing));
  }

  @ParameterizedTest
  @MethodSource("oneOfEachKind")
  void aStepImpliesItsControl(Model model) {
    PairBatch moved = batch(model);
    step(model.newDynamics(), moved);
    PairBatch pairs = batch(model);
    for (int axis = 0; axis < model.shape().dimension(); axis++) {
      pairs.controlA[axis] = moved.a[model.shape().drivenOffset() + axis];
      pairs.controlB[axis] = moved.b[model.shape().drivenOffset() + axis];
    }
    Dynamics dynamics = model.newDynamics();
    dynamics.freeze(pairs);
    dynamics.implyControls(pairs);
    assertThat(error(pairs.controlA, moved.controlA)).isLessThan(1e-12);
    assertThat(error(pairs.controlB, moved.controlB)).isLessThan(1e-12);
  }

  /** Only the first agent is steered, and the second follows it. */
  @Test
  void aDenseModelMayHaveASingularB() {
    DenseLaw leader =
        (state, dt, a, b) -> {
          b[1][1] = 0;
          a[1][0] += dt;
          a[1][1] -= dt;
          a[0][0] += dt;
        };
    Model model =
        Models.dense(new FirstOrder("leader", leader), 1, new Cost(List.of(3.0), 1), Map.of());
    List<ClosedLoop.Step> path =
        new ClosedLoop(model, Controllers.exact(model)).follow(new double[] {0, 1}, 0.5, 100);
    assertThat(error(path.get(99).next(), new double[] {3, 3})).isLessThan(1e-10);
    assertThat(error(path.get(99).control(), new double[] {-3, 0})).isLessThan(1e-10);
  }

  @Test
  void aFaultyLawIsNamedWithTheState() {
    Model throwing = dense(1, (state, dt, a, b) -> a[2][0] = 1);
    Model undefined = dense(1, (state, dt, a, b) -> a[0][1] = Math.sqrt(-state[0]));
    double[] state = {1, 2};
    assertRefused(
        () -> new ClosedLoop(throwing, Controllers.none()).step(state, 0.1),
        "the model test fails at (x, x*) = [1.0, 2.0]: its law threw java.lang.ArrayIndex");
    for (var controller : List.of(Controllers.exact(undefined), Controllers.none())) {
      assertRefused(
          () -> new ClosedLoop(undefined, controller).step(state, 0.1),
          "[1.0, 2.0]: A is not finite: row 1, column 2 is NaN");
    }
  }

  @Test
  void badSettingsAreRefusedAtOnce() {
    assertRefused(
        () -> anisotropic(65, Map.of()), "limit for a dense model is 256, at dimension 64");
    assertRefused(() -> anisotropic(2, Map.of("spread", 0.0)), "spread of anisotropic must be pos");
    assertRefused(() -> anisotropic(2, Map.of("b", 0.0)), "no parameter 'b'; it has a, spread");
    assertRefused(() -> Models.dense("other", 2, COST, Map.of()), "no Java model named 'other'");
    assertRefused(() -> Models.cuckerSmale(257, COST), "from 1 to 256");
    assertRefused(() -> Models.sznajd(2, new Cost(List.of(0.0), 1)), "target has 1 values");
    assertRefused(() -> Models.sznajd(1, COST, Map.of("beta", Double.NaN)), "must be finite");
    assertRefused(() -> Cost.consensus(0), "must be positive");
  }

  private static void assertRefused(ThrowingCallable action, String message) {
    assertThatThrownBy(action).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  private static DenseModel anisotropic(int dimension, Map<String, Double> parameters) {
    return Models.dense(Models.ANISOTROPIC, dimension, COST, parameters);
  }

  private static Model dense(int dimension, DenseLaw law) {
    return Models.dense(new FirstOrder("test", law), dimension, COST, Map.of());
  }

  private static double[] step(Dynamics dynamics, PairBatch pairs) {
    double[] effort = new double[pairs.size];
    dynamics.freeze(pairs);
    dynamics.effort(pairs, effort);
    dynamics.advance(pairs);
    return effort;
  }

  /** Random states and controls, but the first pair's agents are at one place. */
  private static PairBatch batch(Model model) {
    Random random = new Random(1);
    int d = model.shape().dimension();
    PairBatch pairs = new PairBatch(model.shape());
    pairs.size = 21;
    Arrays.fill(pairs.dt, 0.05);
    for (int i = 0; i < pairs.size; i++) {
      PairStates.put(random.doubles(2L * model.shape().width(), -1, 1).toArray(), pairs, i);
      PairStates.putControl(random.doubles(2L * d, -1, 1).toArray(), pairs, i);
    }
    for (int axis = 0; axis < d; axis++) {
      pairs.b[axis][0] = pairs.a[axis][0];
    }
    return pairs;
  }
}
