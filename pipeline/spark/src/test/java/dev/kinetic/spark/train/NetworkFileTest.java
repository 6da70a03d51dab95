package dev.kinetic.spark.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.spark.networks.NetworkFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileTest {
  /** Format 1, which every release must go on reading. */
  private static final String STORED =
      """
      {"format": 1, "learns": "control",
       "trained_for": {"model.name": "\\"sznajd\\"", "model.dimension": "1",
         "model.parameters.beta": "-1", "cost.target": "[0]", "cost.control-weight": "0.05"},
       "inputs": [{"name": "xa1", "mean": 0, "factor": 2, "lower": -1, "upper": 1},
         {"name": "xb1", "mean": 0.5, "factor": 1, "lower": -1, "upper": 1},
         {"name": "dt", "mean": 0.01, "factor": 0, "lower": 0.01, "upper": 0.01}],
       "outputs": [{"name": "ua1", "mean": 1, "deviation": 2},
         {"name": "ub1", "mean": 0, "deviation": 3}],
       "time_scale": {"lower": 0.01, "upper": 0.01, "coefficients": []},
       "layers": [{"type": "dense", "units": 2, "activation": "relu",
         "weights": [[1, 2, 9], [3, 4, 9]], "biases": [0.5, 0.25]}]}
      """;

  @Test
  void storedNetworkGivesTheControlThatItsSchemaDescribes() {
    NetworkFile file = NetworkFile.parse(STORED, "here");
    Model model = file.model();
    ClosedLoop loop = new ClosedLoop(model, file.network().controller(model));
    // The layer sees (0.5, 0.25, 0) and gives (1.5, 2.75).
    assertThat(loop.step(new double[] {0.25, 0.75}, 0.01).control())
        .containsExactly(new double[] {4, 8.25}, within(1e-12));
  }

  @Test
  void weightsComeBackToTheBit() {
    NetworkFile simple = NetworkFile.parse(STORED, "here");
    List<Layer> hidden = List.of(new Layer.Lstm(5, Activation.ELU, Activation.SOFTPLUS));
    LayerStack stack = InitialWeights.draw(3, hidden, 2, 7);
    Network network = new Network(Learns.NEXT_STATE, simple.network().scaling(), stack);
    Network back =
        NetworkFile.parse(new NetworkFile(network, simple.trainedFor()).toJson(), "here").network();
    assertThat(back).usingRecursiveComparison().isEqualTo(network);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1            | "format": 2            | format version 2
          [[1, 2, 9], [3, 4, 9]] | [[1, 2], [9, 3, 4, 9]] | has 2 entries, not 3
          0.25]                  | 1e999]                 | not a finite number
          "relu"                 | "swish"                | SWISH
          "time_scale"           | "scale"                | time_scale
          ]}]}                   | ]                      | end-of-input
          """)
  void damageIsRefusedWithItsPlace(String sound, String damaged, String cause) {
    assertThatThrownBy(() -> NetworkFile.parse(STORED.replace(sound, damaged), "a/network.json"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a/network.json cannot be read", cause);
  }
}
