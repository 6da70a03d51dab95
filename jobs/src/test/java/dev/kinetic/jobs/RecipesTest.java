package dev.kinetic.jobs;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerKind;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelKind;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.StoredNetwork;
import dev.kinetic.spark.stage.SparkSessions;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Adds a model and a controller as docs/architecture.md says, and changes nothing else. */
public class RecipesTest {
  @TempDir Path folder;

  /** Every agent decays to the origin. */
  public static final class Decay implements ModelKind {
    @Override
    public String name() {
      return "decay";
    }

    @Override
    public int order() {
      return 1;
    }

    @Override
    public Map<String, Double> defaultParameters() {
      return Map.of("rate", 2.0);
    }

    @Override
    public Defaults defaults() {
      return new Defaults(1, List.of(0.0), 0.5, 3, 0.1);
    }

    @Override
    public Model make(Shape shape, Cost cost, Map<String, Double> parameters) {
      Interaction law =
          Formulas.model(shape, cost, Map.of("self", "-rate"), parameters).interaction();
      return new IsotropicModel(name(), shape, cost, law);
    }
  }

  /** u = −x. */
  public static final class Brake implements ControllerKind {
    @Override
    public String name() {
      return "brake";
    }

    @Override
    public String description() {
      return "the handbrake";
    }

    @Override
    public Controller make(Problem problem) {
      return () ->
          pairs -> {
            for (int i = 0; i < pairs.size; i++) {
              pairs.controlA[0][i] = -pairs.a[0][i];
              pairs.controlB[0][i] = -pairs.b[0][i];
            }
          };
    }
  }

  @Test
  void everyStageAndTheReportTakeThem() throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(ModelKind.class.getName()), Decay.class.getName());
    Files.writeString(services.resolve(ControllerKind.class.getName()), Brake.class.getName());
    Path scenario =
        Files.writeString(
            folder.resolve("decay.conf"),
            """
            model.name = decay
            simulation { agents = 100, steps = 2, initial.position.uniform = [1, 1] }
            networks.policy { learns = policy, training { epochs = 4, batch-size = 16 } }
            mean-field { range = [0, 2], controllers = [brake] }
            optimum { clouds = 1, agents = 2 }
            """);
    Path run = folder.resolve("run");
    Path alone = folder.resolve("alone");
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    // Spark keeps the loader of the thread that starts it.
    SparkSessions.start("recipes", Map.of("spark.master", "local[2]"));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      kinetic("run", scenario, "--out", run).succeeded();
      assertThat(StoredNetwork.load(run.resolve("networks/policy")).problem().model().name())
          .isEqualTo("decay");
      kinetic("run", scenario, "--out", alone, "--set", "simulation.controllers=brake").succeeded();
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }

    // x goes from 1 to 0.7, and each step costs 0.1·(1 + 0.5)·x².
    JsonNode summary = kinetic("summary", run, "--json").json();
    assertThat(summary.at("/simulations/brake/cost").asDouble())
        .isCloseTo(0.15 * 1.49, within(1e-12));
    // The grid puts a point mass in the middle of its slice, which is 1/3200 wide.
    assertThat(summary.at("/mean_field/brake/cost").asDouble())
        .isCloseTo(0.15 * 1.49 * Math.pow(1 - 1 / 6400.0, 2), within(1e-5));
    assertThat(alone.resolve("report.html"))
        .content()
        .contains("the handbrake")
        .doesNotContain("network brake");
  }
}
