package dev.kinetic.core.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.Trained;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkFileTest {
  /** Format 1, which every release must go on reading. */
  private static final String STORED =
      """
      {"format": 1, "learns": "control",
       "trained_for": {"model.name": "\\"sznajd\\"", "model.dimension": "1", "model.order": "1",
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

  /** Format 2, likewise. */
  private static final String POLICY =
      """
      {"format": 2, "learns": "policy",
       "trained_for": {"model.name": "\\"sznajd\\"", "model.dimension": "1", "model.order": "1",
         "model.parameters.beta": "-1", "cost.target": "[0]", "cost.control-weight": "0.05"},
       "inputs": [{"name": "t", "mean": 1.0, "factor": 1.0},
         {"name": "x1", "mean": 0.0, "factor": 1.0, "period": 4.0, "phase": 0.25}],
       "control": {"gain": 2.0, "threshold": 1.0, "limit": 6.0},
       "layers": [
         {"type": "dense", "units": 1, "activation": "relu", "weights": [[2.0, 0.0]], "biases": [0.0]},
         {"type": "dense", "units": 1, "activation": "identity",
          "weights": [[1.0, 0.0, 3.0]], "biases": [0.0]}]}
      """;

  /** Format 3, likewise. The schedule's rows are two offsets, and the gains of three inputs. */
  private static final String SEEING =
      """
      {"format": 3, "learns": "policy",
       "trained_for": {"model.name": "\\"custom\\"", "model.dimension": "2", "model.order": "1",
         "model.parameters.goal": "2.0", "model.formulas.offset": "\\"x - mean(x)\\"",
         "uncertain.goal": "[1,3]", "cost.target": "[0,0]", "cost.control-weight": "0.05"},
       "inputs": [{"name": "t", "mean": 1.0, "factor": 1.0},
         {"formula": "goal + others(1, 2)", "mean": 1.0, "factor": 2.0},
         {"formula": "offset", "axis": 2, "mean": 0.0, "factor": 1.0},
         {"formula": "mean(x1)", "axis": 1, "mean": 0.0, "factor": 1.0},
         {"name": "x2", "mean": 0.0, "factor": 1.0}],
       "schedule": [[0.0, 0.0], [0.0, 0.0], [-1.0, 2.0], [3.0, 0.0], [0.25, 0.0]],
       "control": {"gain": 1.0, "threshold": 0.0},
       "layers": [{"type": "dense", "units": 2, "activation": "identity",
         "weights": [[0.0, 1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 0.0, 0.0, 0.0]], "biases": [0.0, 0.0]}]}
      """;

  /** u1 = 2·(goal + others(1, 2) − 1) + 3·mean(x1), and u2 = (2t − 3)·(x2 − mean(x2)) + x2/4. */
  @Test
  void policyThatSeesFormulasGivesTheControlThatItsSchemaDescribes() {
    StoredNetwork stored = StoredNetwork.parse(SEEING).withParameters(Map.of("goal", 3.0));
    double[][] u = stored.control(0.5, 0.1, new double[][] {{0, 0}, {0, 1}, {3, 5}});
    assertThat(u[0]).containsExactly(new double[] {8, 4}, within(1e-6));
    assertThat(u[1]).containsExactly(new double[] {8, 2.25}, within(1e-6));
    assertThat(u[2]).containsExactly(new double[] {7, -4.75}, within(1e-6));
    assertThat(stored.control(0, 0.1, new double[][] {{1, 4}})[0]).containsExactly(7, 1);
    assertThatThrownBy(() -> stored.control(0, 0.1, new double[][] {{1, 4}, {1}}))
        .hasMessageContaining("an agent has the values [x1, x2], not [1.0]");
    assertThatThrownBy(() -> stored.control(0, 0.1, new double[][] {{1, Double.NaN}}))
        .hasMessageContaining("agent 0 has x2 = NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "axis": 2   | "axis": 3   | does not fit
          "axis": 2   | "axis": 0   | counts from 1
          "axis": 2,  | ''          | does not fit
          "mean(x1)"  | "mean(x1"   | mean(x1
          "mean(x1)"  | "x1_other"  | looks at a partner
          """)
  void damagedFormulaIsRefused(String sound, String damaged, String cause) {
    assertThatThrownBy(() -> StoredNetwork.parse(SEEING.replace(sound, damaged)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  /** The raw control is 2·(relu(2·(t − 1)) + 3·sin(πx/2)), with t held within 0 and 2. */
  @ParameterizedTest
  @CsvSource({"0, 1, 5", "0, -1, -5", "0, 0.1, 0", "1.5, 0, 1", "2, 0, 3", "9, 0, 3", "2, 1, 6"})
  void storedPolicyGivesTheControlThatItsSchemaDescribes(
      double t, double x, double u, @TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("network.json"), POLICY);
    StoredNetwork stored = StoredNetwork.load(folder);
    PairBatch pairs = new PairBatch(stored.problem().shape());
    pairs.size = 1;
    pairs.dt[0] = 0.01;
    pairs.time[0] = t;
    pairs.b[0][0] = x;
    new PairStepper(stored.problem(), stored.controller()).control(pairs);
    assertThat(pairs.controlB[0][0]).isCloseTo(u, within(1e-6));
  }

  @Test
  void policyIsWrittenAsItWasRead() throws IOException {
    ObjectMapper json = new ObjectMapper();
    for (String policy : List.of(POLICY, SEEING)) {
      assertThat(json.readTree(NetworkFile.parse(policy, "here").toJson()))
          .isEqualTo(json.readTree(policy));
    }
  }

  @Test
  void missingFileIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> StoredNetwork.load(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("network.json cannot be read");
  }

  @Test
  void storedNetworkGivesTheControlThatItsSchemaDescribes() {
    StoredNetwork stored = StoredNetwork.parse(STORED);
    ClosedLoop loop = new ClosedLoop(stored.problem().model(), stored.controller());
    // The layer sees (0.5, 0.25, 0) and gives (1.5, 2.75).
    assertThat(loop.step(new double[] {0.25, 0.75}, 0.01).control())
        .containsExactly(new double[] {4, 8.25}, within(1e-12));
  }

  @Test
  void weightsComeBackToTheBit() {
    NetworkFile simple = NetworkFile.parse(STORED, "here");
    List<Layer> hidden = List.of(new Layer.Lstm(5, Activation.ELU, Activation.SOFTPLUS));
    LayerStack stack = InitialWeights.draw(3, hidden, 2, 7);
    Network network = new Network(Learns.NEXT_STATE, ((Network) simple.network()).scaling(), stack);
    Trained back =
        NetworkFile.parse(new NetworkFile(network, simple.trainedFor()).toJson(), "here").network();
    assertThat(back).usingRecursiveComparison().isEqualTo(network);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format": 1            | "format": 4            | format version 4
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
