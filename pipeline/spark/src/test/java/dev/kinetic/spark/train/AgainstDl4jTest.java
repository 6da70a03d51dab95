package dev.kinetic.spark.train;

import static dev.kinetic.core.network.Activation.ELU;
import static dev.kinetic.core.network.Activation.RELU;
import static dev.kinetic.core.network.Activation.SIGMOID;
import static dev.kinetic.core.network.Activation.SOFTPLUS;
import static dev.kinetic.core.network.Activation.TANH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.learning.DecayingRate;
import dev.kinetic.core.network.ForwardPass;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Layer.Dense;
import dev.kinetic.core.network.Layer.Lstm;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Panels;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.activations.impl.ActivationIdentity;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** Kinetic's inference and its training layers, against DL4J's own layers. */
class AgainstDl4jTest {
  private static final int ROWS = 37;
  private static final int INPUTS = 13;
  private static final int OUTPUTS = 3;

  private final Random random = new Random(1);

  /** Every kind of layer in the paper's twelve networks. */
  static List<List<Layer>> architectures() {
    return List.of(
        List.of(new Dense(20, SOFTPLUS)),
        List.of(new Dense(9, TANH), new Dense(7, RELU), new Dense(5, SIGMOID)),
        List.of(new Lstm(10, TANH, SIGMOID)),
        List.of(new Lstm(10, TANH, SOFTPLUS)),
        List.of(new Lstm(10, RELU, SIGMOID)),
        List.of(new Lstm(10, SOFTPLUS, SOFTPLUS), new Dense(6, ELU), new Dense(6, ELU)));
  }

  @ParameterizedTest
  @MethodSource("architectures")
  void inferenceGivesDl4jsOutput(List<Layer> hidden) {
    LayerStack stack = stack(hidden);
    INDArray features = matrix(INPUTS);
    float[][] inputs = new float[INPUTS][];
    Arrays.setAll(inputs, k -> features.getColumn(k).toFloatVector());
    float[][] ours = new float[OUTPUTS][ROWS];
    new ForwardPass(stack, Panels.fastest()).run(inputs, ours, ROWS);
    INDArray theirs = Dl4jTwin.of(stack, new RelativeErrorLoss()).output(features);
    for (int j = 0; j < OUTPUTS; j++) {
      assertThat(Arrays.copyOf(ours[j], ROWS))
          .containsExactly(theirs.getColumn(j).toFloatVector(), within(2e-5f));
    }
  }

  @ParameterizedTest
  @MethodSource("architectures")
  void trainingLayersGiveDl4jsGradient(List<Layer> hidden) {
    LayerStack stack = stack(hidden);
    MultiLayerNetwork ours =
        Dl4jTrainer.build(stack, Optimizer.ADAM, new RateSchedule(new DecayingRate(0.01, 10)));
    MultiLayerNetwork theirs = Dl4jTwin.of(stack, new RelativeErrorLoss());
    INDArray features = matrix(INPUTS);
    INDArray labels = matrix(2 * OUTPUTS);
    for (MultiLayerNetwork network : List.of(ours, theirs)) {
      network.setInput(features);
      network.setLabels(labels);
      network.computeGradientAndScore();
    }
    assertThat(ours.score()).isCloseTo(theirs.score(), within(1e-5));
    assertThat(Natives.copy(ours.getFlattenedGradients()))
        .containsExactly(Dl4jTwin.gradient(theirs, stack), within(2e-5f));
  }

  @Test
  void lossIsTheMeanLengthOfTheWeightedErrors() {
    // Two wanted outputs and then their weights. The weighted errors are (3, 4) and (0, -1).
    INDArray labels = Nd4j.createFromArray(new float[][] {{1, 1, 3, 2}, {5, 2, 7, 0.5f}});
    INDArray output = Nd4j.createFromArray(new float[][] {{2, 3}, {5, 0}});
    var result =
        new RelativeErrorLoss()
            .computeGradientAndScore(labels, output, new ActivationIdentity(), null, true);
    assertThat(result.getFirst()).isCloseTo(3, within(1e-6));
    assertThat(result.getSecond().dup('c').data().asFloat())
        .containsExactly(new float[] {0.9f, 0.8f, 0, -0.25f}, within(1e-6f));
  }

  private LayerStack stack(List<Layer> hidden) {
    LayerStack drawn = InitialWeights.draw(INPUTS, hidden, OUTPUTS, 1);
    float[] parameters = drawn.parameters();
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = (float) (0.3 * random.nextGaussian());
    }
    return new LayerStack(INPUTS, drawn.layers(), parameters);
  }

  private INDArray matrix(int columns) {
    float[][] values = new float[ROWS][columns];
    for (float[] row : values) {
      for (int k = 0; k < columns; k++) {
        row[k] = (float) random.nextGaussian();
      }
    }
    return Nd4j.createFromArray(values).dup('f');
  }
}
