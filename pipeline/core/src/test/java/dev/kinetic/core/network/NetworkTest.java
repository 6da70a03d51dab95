package dev.kinetic.core.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.numeric.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for any weights, so these are random. */
class NetworkTest {
  private static final Cost CONSENSUS = Cost.consensus(0.005);
  private static final Model FLOCK = Models.cuckerSmale(4, CONSENSUS);
  private static final Model SWARM = Models.quasiMorse(2, CONSENSUS);
  private static final double DT = 0.1;

  /** The time scale at DT, which is the middle of the range in its logarithm. */
  private static final double TIME_SCALE = Math.exp(0.3);

  private final Random random = new Random(1);

  @Test
  void controlIsTheScaledOutputOfThePlainLayers() {
    Network network = network(Learns.CONTROL, FLOCK);
    double[] state = state(FLOCK);
    assertThat(step(network, FLOCK, state).control())
        .containsExactly(plainOutputs(network, state), within(1e-5));
  }

  @Test
  void nextStateNetworkMovesThePairByItsOutputAndPaysForTheImpliedControl() {
    Network network = network(Learns.NEXT_STATE, FLOCK);
    double[] state = state(FLOCK);
    double[] rate = plainOutputs(network, state);
    ClosedLoop.Step step = step(network, FLOCK, state);
    double squaredDistance = 0;
    for (int axis = 0; axis < 4; axis++) {
      squaredDistance += Math.pow(state[axis] - state[4 + axis], 2);
    }
    for (int j = 0; j < 8; j++) {
      double drift = (state[8 + (j + 4) % 8] - state[8 + j]) / (1 + squaredDistance);
      assertThat(step.next()[8 + j]).isCloseTo(state[8 + j] + DT * rate[j], within(1e-6));
      assertThat(step.control()[j]).isCloseTo(rate[j] - drift, within(1e-5));
    }
  }

  @ParameterizedTest
  @EnumSource(names = "POLICY", mode = EnumSource.Mode.EXCLUDE)
  void resultForOnePairDoesNotDependOnItsBatch(Learns learns) {
    Network network = network(learns, SWARM);
    PairBatch pairs = batch(SWARM);
    Arrays.setAll(pairs.dt, i -> 0.01 + i % 7 * 0.1);
    new PairStepper(SWARM, network.controller(SWARM)).control(pairs);
    ClosedLoop alone = new ClosedLoop(SWARM, network.controller(SWARM));
    double[] state = new double[8];
    double[] control = new double[4];
    for (int i = 0; i < pairs.size; i += 17) {
      PairStates.get(pairs, i, state);
      PairStates.getControl(pairs, i, control);
      assertThat(alone.step(state, pairs.dt[i]).control()).containsExactly(control);
    }
  }

  @Test
  void gainControlTurnsWithThePairAndSwapsWithTheAgents() {
    Network network = network(Learns.GAIN, SWARM);
    double[] state = state(SWARM);
    double[] control = step(network, SWARM, state).control();
    assertThat(step(network, SWARM, turnAndSwap(state)).control())
        .containsExactly(turnAndSwap(control), within(1e-5));
  }

  @Test
  void gainNetworkGivesTheSameControlInMoreDimensions() {
    Network network = network(Learns.GAIN, SWARM);
    double[] state = state(SWARM);
    double[] control = step(network, SWARM, state).control();
    assertThat(step(network, Models.quasiMorse(30, CONSENSUS), embed(state, 30)).control())
        .containsExactly(embed(control, 30), within(1e-12));
  }

  @Test
  void countsEachPairOutsideTheTrainedRangeOnce() {
    PairBatch pairs = batch(FLOCK);
    pairs.a[0][0] = 2.01; // Within the margin.
    pairs.a[0][1] = 2.1;
    pairs.b[7][1] = 9;
    pairs.b[5][2] = -2.1;
    pairs.dt[3] = 3;
    pairs.a[6][4] = Double.NaN;
    PairStepper stepper = new PairStepper(FLOCK, network(Learns.CONTROL, FLOCK).controller(FLOCK));
    stepper.control(pairs);
    assertThat(stepper.pairsOutOfRange()).isEqualTo(4);
    stepper.control(batch(FLOCK));
    assertThat(stepper.pairsOutOfRange()).isEqualTo(4);
  }

  @Test
  void gainNetworkCountsThePairIfEitherAgentIsOutside() {
    PairBatch pairs = batch(SWARM);
    pairs.size = 3;
    for (int column = 0; column < 4; column++) {
      Arrays.fill(pairs.a[column], 0.5);
      Arrays.fill(pairs.b[column], -0.5);
    }
    pairs.a[2][0] = 3;
    pairs.b[2][1] = 3;
    PairStepper stepper = new PairStepper(SWARM, network(Learns.GAIN, SWARM).controller(SWARM));
    stepper.control(pairs);
    assertThat(stepper.pairsOutOfRange()).isEqualTo(2);
  }

  @Test
  void refusesModelsThatItDoesNotFit() {
    assertThatThrownBy(() -> network(Learns.CONTROL, FLOCK).controller(SWARM))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("quasi-morse");
    assertThatThrownBy(
            () ->
                PairEncoding.of(
                    Learns.GAIN, Models.dense(Models.ANISOTROPIC, 2, CONSENSUS, Map.of())))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs an isotropic model");
  }

  /** Its widths are no multiples of the four inputs or the twelve that a pass takes at once. */
  private Network network(Learns learns, Model model) {
    PairEncoding encoding = PairEncoding.of(learns, model);
    int inputs = encoding.inputNames().size();
    List<Layer> layers =
        List.of(
            new Layer.Lstm(14, Activation.TANH, Activation.SOFTPLUS),
            new Layer.Dense(27, Activation.ELU),
            new Layer.Dense(encoding.outputNames().size(), Activation.IDENTITY));
    float[] parameters = new float[(int) LayerStack.parameterCount(inputs, layers)];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = (float) (0.3 * random.nextGaussian());
    }
    Scaling scaling =
        new Scaling(
            encoding.inputNames().stream()
                .map(name -> new Scaling.Input(name, 0.25, 0.5, new Interval(-2, 2)))
                .toList(),
            encoding.outputNames().stream().map(name -> new Scaling.Output(name, -1, 3)).toList(),
            new TimeScale(new Interval(0.01, 1), List.of(0.3, -0.7)));
    return new Network(learns, scaling, new LayerStack(inputs, layers, parameters));
  }

  private static double[] plainOutputs(Network network, double[] state) {
    double[] inputs = Arrays.copyOf(state, state.length + 1);
    inputs[state.length] = DT;
    Arrays.setAll(inputs, k -> (inputs[k] - 0.25) * 0.5);
    return Arrays.stream(PlainNetwork.run(network.stack(), inputs))
        .map(output -> (3 * output - 1) * TIME_SCALE)
        .toArray();
  }

  private static ClosedLoop.Step step(Network network, Model model, double[] state) {
    return new ClosedLoop(model, network.controller(model)).step(state, DT);
  }

  private double[] state(Model model) {
    return random.doubles(2L * model.shape().width(), -2, 2).toArray();
  }

  private PairBatch batch(Model model) {
    PairBatch pairs = new PairBatch(model.shape());
    pairs.size = PairBatch.CAPACITY;
    Arrays.fill(pairs.dt, DT);
    for (int i = 0; i < pairs.size; i++) {
      PairStates.put(state(model), pairs, i);
    }
    return pairs;
  }

  /** Turns each vector of the plane by one radian, and trades it with the other agent's. */
  private static double[] turnAndSwap(double[] vectors) {
    double[] turned = new double[vectors.length];
    for (int at = 0; at < vectors.length; at += 2) {
      turned[at ^ 2] = Math.cos(1) * vectors[at] - Math.sin(1) * vectors[at + 1];
      turned[(at ^ 2) + 1] = Math.sin(1) * vectors[at] + Math.cos(1) * vectors[at + 1];
    }
    return turned;
  }

  private static double[] embed(double[] vectors, int dimension) {
    double[] longer = new double[vectors.length / 2 * dimension];
    for (int vector = 0; vector < vectors.length / 2; vector++) {
      System.arraycopy(vectors, 2 * vector, longer, vector * dimension + 5, 2);
    }
    return longer;
  }
}
