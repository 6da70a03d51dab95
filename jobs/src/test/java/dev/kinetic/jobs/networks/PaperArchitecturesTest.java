package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.settings.NetworkSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperArchitecturesTest {
  /** From the lists in the paper's three tests: an LSTM cell if any, and then the dense layers. */
  @ParameterizedTest
  @CsvSource({
    "sznajd,       u-fnn,     ,                           1, dense 100 softplus",
    "sznajd,       u-rnn,     lstm 100 tanh/sigmoid,      0,",
    "sznajd,       state-fnn, ,                           2, dense 60 tanh",
    "sznajd,       state-rnn, lstm 100 tanh/softplus,     0,",
    "cucker-smale, u-fnn,     ,                           1, dense 100 softplus",
    "cucker-smale, u-rnn,     lstm 100 relu/sigmoid,      0,",
    "cucker-smale, state-fnn, ,                           3, dense 100 relu",
    "cucker-smale, state-rnn, lstm 100 relu/sigmoid,      0,",
    "quasi-morse,  u-fnn,     ,                           3, dense 100 softplus",
    "quasi-morse,  u-rnn,     lstm 100 softplus/softplus, 4, dense 100 softplus",
    "quasi-morse,  state-fnn, ,                           4, dense 100 softplus",
    "quasi-morse,  state-rnn, lstm 100 softplus/softplus, 2, dense 100 elu"
  })
  void shippedNetworkHasThePapersLayers(
      String scenario, String name, String cell, int depth, String dense) {
    Path file = Path.of(System.getProperty("kinetic.home"), "conf", scenario + ".conf");
    NetworkSettings network = ScenarioFile.read(file.toString()).scenario().networks().get(name);
    List<String> layers = new ArrayList<>(cell == null ? List.of() : List.of(cell));
    layers.addAll(Collections.nCopies(depth, dense));
    assertThat(network.candidates()).hasToString(List.of(layers).toString());
    assertThat(network.learns().key()).isEqualTo(name.startsWith("u-") ? "control" : "next-state");
  }
}
