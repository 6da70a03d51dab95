package dev.kinetic.jobs.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import dev.kinetic.core.InputException;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import java.util.Map;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertainKeysTest {
  private static final String CAMPS =
      """
      model { name = sznajd, traits.zeal = 0, parameters { gap = 1, share = 0.5 } }
      simulation.initial.mixture = [
        { weight = %1$s, position.uniform = ["-%2$s", "%2$s / 2"], traits.zeal = "2 * %2$s" }
        { weight = "1 - %1$s", position.normal { mean = "%2$s", std = "%2$s * %1$s" } }
        { position.density { formula = "x + share + gap", range = [0, "%2$s"] } }
      ]
      """;

  @Test
  void aLawAtOtherValuesIsTheLawWithThoseNumbers() {
    ParametricLaw law = law(read(CAMPS.formatted("share", "gap")));
    Distribution moved = SerializationUtils.clone(law).at(Map.of("gap", 4.0, "share", 0.25));
    Distribution typed =
        law(read(CAMPS.formatted(0.25, 4) + "model.parameters { gap = 4, share = 0.25 }"))
            .at(Map.of());
    for (long key = 0; key < 100; key++) {
      assertThat(draw(moved, key)).isEqualTo(draw(typed, key));
    }
    assertThat(draw(moved, 0)).isNotEqualTo(draw(law.at(Map.of()), 0));
  }

  @Test
  void theKeysKeepAFormulaAndNotItsValue() {
    String text =
        "model { name = sznajd, parameters.a = 2 }, simulation.initial.position.uniform =";
    assertThat(read(text + "[0, a]").keys().values())
        .containsEntry("simulation.initial.position.uniform", "[0,\"a\"]")
        .containsEntry("model.parameters.a", "2");
  }

  @Test
  void aBuiltInModelIsMadeAgainAtOtherValues() {
    Scenario nominal = read("model.name = sznajd, uncertain.beta = [-2, 2]");
    assertThat(SerializationUtils.serialize(nominal.problem().with(Map.of("beta", 2.0)).model()))
        .isEqualTo(
            SerializationUtils.serialize(
                read("model { name = sznajd, parameters.beta = 2 }").model()))
        .isNotEqualTo(SerializationUtils.serialize(nominal.model()));
  }

  @Test
  void aSmallSystemOfAllPartnersIsTriedAtItsOwnSize() {
    String few = "model.name = sznajd, uncertain.beta = [-2, 2], simulation.agents = 200\n";
    assertThat(read(few).robustness().agents()).isEqualTo(8192);
    assertThat(read(few + "simulation.partners = all").robustness().agents()).isEqualTo(200);
  }

  @Test
  void aRangeThatOnlyAReplacedLawUsesIsLeftOut() {
    Scenario scenario =
        read(
            """
            model { name = sznajd, parameters.a = 1 }, uncertain { a = [1, 2], beta = [-2, 0] }
            simulation.initial { position.normal.std = a, file = agents.csv }
            """);
    assertThat(scenario.uncertain().ranges()).containsOnlyKeys("beta");
    assertThat(scenario.keys().values()).doesNotContainKey("uncertain.a");
    assertThat(scenario.warnings())
        .singleElement()
        .asString()
        .contains("uncertain.a: is left out", "come from a file");
  }

  @Test
  void pairNetworksDoNotDependOnWhereAgentsStart() {
    String start = ", parameters.a = 2 }, simulation.initial.position.normal.std = a\n";
    assertThat(read("model { name = sznajd" + start).pairKeys())
        .isEqualTo(read("model.name = sznajd").pairKeys());
    assertThat(read("model { name = custom" + start + "uncertain.a = [1, 2]").pairKeys())
        .isEqualTo(read("model.name = custom").pairKeys());
    assertThat(read("model { name = sznajd, force = a" + start).pairKeys().values())
        .containsKeys("model.parameters.a", "model.parameters.beta");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          uncertain.sprad = [0, 1]   | uncertain.sprad: is no parameter; did you mean spread?
          uncertain.dt = [0, 1]      | uncertain.dt: is no parameter; the model has gust, spread
          uncertain.gust = [1, 1]    | uncertain.gust: the range [1,1] is empty; a known value
          uncertain.gust = [2, 1]    | uncertain.gust: the range [2,1] is empty; write the lower
          uncertain.gust = 1         | uncertain.gust: must be a range [lower, upper], not 1
          uncertain = [0, 1]         | uncertain: must be a block
          uncertain.spread = [-1, 1] | normal.std: must be at least 0, not "spread", which is -1
          uncertain.gust = [-1, 1], model.force = "1 / gust" | uncertain.gust: the scenario is invalid at gust = 0: model.force
          uncertain { gust = [0, 1.5], spread = [1, 2] }, model.force = "sqrt(3.2 - gust - spread)" | uncertain: the scenario is invalid at gust = 1.5, spread = 2:
          robustness.draws = 1       | robustness.draws: must be a whole number from 2 to 4096
          simulation.initial.velocity.normal.mean = x1 | normal.mean: column 1: unknown name 'x1'
          simulation.initial.velocity.normal.mean = "log(gust - 1)" | its value is not finite
          """)
  void aFaultNamesItsKeyAndCause(String line, String message) {
    String flock =
        """
        model { name = custom, parameters { gust = 1, spread = 1 } }
        simulation.initial.velocity.normal.std = spread
        """;
    assertThatThrownBy(() -> read(flock + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private static double[] draw(Distribution law, long key) {
    double[] row = new double[law.dimension()];
    law.draw(key, row, 0);
    return row;
  }

  private static ParametricLaw law(Scenario scenario) {
    return ((Initial.Drawn) scenario.simulation().initial()).law();
  }

  private static Scenario read(String text) {
    return ScenarioKeys.read("test", Section.root(ConfigFactory.parseString(text).root()));
  }
}
