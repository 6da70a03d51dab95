package dev.kinetic.jobs.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigFactory;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds docs/scenario.md and the manual's examples to what the reader of scenarios does. */
class ManualTest {
  private static final Pattern KEY_ROW =
      Pattern.compile("(?m)^\\| `([\\w.-]+)` \\| (?:`([^`]+)`)?[^|]*\\|.+\\|$");
  private static final Pattern MODEL_ROW =
      Pattern.compile("(?m)^\\| ([a-z-]+) \\| (\\d+) \\| (.+) \\| (.+) \\| (.+) \\| (.+) \\|$");
  private static final Pattern EXAMPLE = Pattern.compile("(?s)```hocon\\n(.*?)```");

  /** Each turns on keys that the others lack. The first to have a key gives its default. */
  private static final List<String> SCENARIOS =
      List.of(
          "model.name = cucker-smale",
          "model.name = cucker-smale, networks.NAME {}, simulation.initial.position.normal {}",
          "model.name = custom, simulation.initial.mixture = [{}]",
          "model.name = custom, simulation.initial.position.mixture = [{}]",
          "model.name = custom, simulation.initial.file = a",
          "model.name = cucker-smale, calibration { file = a, fit = beta }",
          "model { name = cucker-smale, dimension = 1 }\n"
              + "simulation.initial.position.density.formula = 1");

  /** The keys that are recorded only away from their default, each with another value. */
  private static final String AWAY_FROM_DEFAULTS =
      """
      model { name = custom, force = 1, noise = 1, actuation = 2, traits.NAME = 0, formulas.NAME = 0 }
      model.domain { box = [0, 1], boundary = periodic }
      cost { running = 1, terminal = 1, control-l1 = 1, control-limit = 1 }
      simulation.initial.traits.NAME = 1, observables.NAME = 1
      simulation { partners = all, island-size = 64 }
      controllers.NAME.formula = "2 * NAME", model.parameters.NAME = 0, uncertain.NAME = [0, 1]
      """;

  private static final String FROM_A_RECORDING =
      "simulation.initial { file = a, header = [a], columns.x1 = a, where.NAME = 1, frames = all }"
          + "\nsimulation.initial { time-per-frame = 1, scale = 2, incomplete = skip }";

  @Test
  void everyKeyIsListedWithItsDefault() throws IOException {
    Map<String, String> real = new TreeMap<>();
    for (String text : SCENARIOS) {
      read(text).keys().values().forEach((key, json) -> real.putIfAbsent(asListed(key), json));
    }
    Set<String> keys = new TreeSet<>(real.keySet());
    for (String text : List.of(AWAY_FROM_DEFAULTS, AWAY_FROM_DEFAULTS + FROM_A_RECORDING)) {
      read(text).keys().values().keySet().forEach(key -> keys.add(asListed(key)));
    }
    String seeing =
        "model.name = custom, networks.NAME { learns = policy, sees = x, risk = worst }";
    keys.addAll(read(seeing).keys().under("networks").values().keySet());
    keys.add("controllers.NAME.from");
    List<MatchResult> rows = KEY_ROW.matcher(page("scenario")).results().toList();

    assertThat(rows).extracting(row -> row.group(1)).containsExactlyInAnyOrderElementsOf(keys);
    for (MatchResult row : rows) {
      if (row.group(2) == null) {
        assertThat(row.group()).containsPattern("\\| (required|none|the model's)");
      } else if (!real.containsKey(row.group(1))) {
        String plain =
            "model.name = custom, simulation.initial.file = a, networks.NAME.learns = policy";
        assertThat(read(plain + "\n" + row.group(1) + " = " + row.group(2)).keys())
            .isEqualTo(read(plain).keys());
      } else {
        assertThat(value(row.group(2))).as(row.group(1)).isEqualTo(value(real.get(row.group(1))));
      }
    }
  }

  @Test
  void eachModelHasTheListedDefaults() throws IOException {
    List<String> keys =
        List.of(
            "model.dimension",
            "cost.target",
            "cost.control-weight",
            "samples.box",
            "simulation.dt");
    List<MatchResult> rows = MODEL_ROW.matcher(page("scenario")).results().toList();
    assertThat(rows).hasSize(5);
    for (MatchResult row : rows) {
      Map<String, String> real = read("model.name = " + row.group(1)).keys().values();
      for (int column = 0; column < keys.size(); column++) {
        assertThat(value(row.group(column + 2)))
            .as(row.group(1) + ", " + keys.get(column))
            .isEqualTo(value(real.get(keys.get(column))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"problems", "formulas", "recordings", "simulation", "networks"})
  void everyExampleIsAScenario(String name) throws IOException {
    assertThat(EXAMPLE.matcher(page(name)).results())
        .isNotEmpty()
        .allSatisfy(block -> read("model.name = cucker-smale\n" + block.group(1)));
  }

  /** The means are those of the laws, and 0.05 is over five standard errors of each. */
  @Test
  void theExamplesOfLawsDrawWhatTheySay() throws IOException {
    List<Scenario> examples =
        EXAMPLE.matcher(page("inputs")).results().map(block -> read(block.group(1))).toList();
    assertThat(means(examples.get(0))).containsExactly(new double[] {5, 0, 1, 0}, within(0.05));
    assertThat(means(examples.get(1))).containsExactly(new double[] {-0.25}, within(0.05));
  }

  private static double[] means(Scenario scenario) {
    Population population = ((Initial.Drawn) scenario.simulation().initial()).population();
    int count = 100_000;
    int width = population.shape().width();
    double[] rows = new double[count * width];
    population.read(0, count, rows);
    double[] means = new double[width];
    Arrays.setAll(
        means,
        at -> IntStream.range(0, count).mapToDouble(i -> rows[i * width + at]).sum() / count);
    return means;
  }

  private static String asListed(String key) {
    return key.replaceFirst("^simulation\\.initial\\.(position|velocity)", "LAW")
        .replace("columns.x1", "columns.NAME")
        .replaceFirst("^model\\.parameters\\..*", "model.parameters.NAME");
  }

  private static Object value(String hocon) {
    return ConfigFactory.parseString("value = " + hocon).getAnyRef("value");
  }

  private static Scenario read(String text) {
    return ScenarioKeys.read("test", Section.root(ConfigFactory.parseString(text).root()));
  }

  private static String page(String name) throws IOException {
    return Files.readString(Path.of(System.getProperty("kinetic.home"), "docs", name + ".md"));
  }
}
