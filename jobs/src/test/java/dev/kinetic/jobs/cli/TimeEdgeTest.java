package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A unit push for the first 0.9 of time moves an agent by 0.9, and a unit price costs 0.9. */
class TimeEdgeTest {
  private static final String PUSH =
      """
      model { name = custom, order = 1, dimension = 1, force = "t < 0.9 ? 1 : 0" }
      cost.running = "t < 0.9 ? 1 : 0"
      simulation { agents = 4, controllers = [none] }
      simulation.initial.position.uniform = [-1e-12, 1e-12]
      observables.moved = "mean(x1)"
      mean-field { controllers = [none], cells = 40, range = [-1, 3] }
      optimum { clouds = 1, agents = 8 }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"dt = 0.3, steps = 5", "dt = [0.7, 0.1, 0.1, 0.5]"})
  void everyStageStopsAtTheEdge(String steps) throws IOException {
    Path file = Files.writeString(folder.resolve("s.conf"), PUSH + "simulation {" + steps + "}");
    Path out = folder.resolve("run");
    for (String stage : new String[] {"simulate", "mean-field", "optimum"}) {
      kinetic(stage, file, "--out", out).succeeded();
    }
    JsonNode summary = kinetic("summary", out, "--json").json();
    assertThat(
            new String[] {
              "/simulations/none/observables/moved",
              "/simulations/none/cost",
              "/mean_field/none/cost",
              "/optimum/cost"
            })
        .allSatisfy(at -> assertThat(summary.at(at).asDouble()).isCloseTo(0.9, within(1e-9)));
  }

  @Test
  void soDoesAPairThatIsFollowed() throws IOException {
    Path file = Files.writeString(folder.resolve("s.conf"), PUSH);
    Path pairs = Files.writeString(folder.resolve("p.csv"), "dt,xa1,xb1\n0.3,0,0");
    Outcome followed = kinetic("control", file, "--pairs", pairs, "--controller=none", "--steps=4");
    var last = Outcome.rows(followed.succeeded().out()).get(3);
    assertThat(last).containsEntry("time", "0.9");
    assertThat(Double.parseDouble(last.get("next_xa1"))).isCloseTo(0.9, within(1e-15));
  }
}
