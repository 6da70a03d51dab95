package dev.kinetic.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PolicyViewTest {
  /** Free flight in three dimensions, along the third at speed 2. A third of the agents steer. */
  private static final String SCENARIO =
      """
      model { name = custom, order = 2, dimension = 3, traits.leader = 0, actuation = "leader" }
      simulation {
        agents = 90, dt = 0.25, steps = 4, controllers = none
        initial.mixture = [
          { weight = 2, position.uniform = [[-1, 1], [-1, 1], [0, 0]], velocity.uniform = [[-1, 1], [-1, 1], [2, 2]] }
          { position.uniform = [[-1, 1], [-1, 1], [0, 0]], velocity.uniform = [[-1, 1], [-1, 1], [2, 2]], traits.leader = 1 }
        ]
      }
      """;

  @Test
  void theFieldIsThatOfASteeredAgentWhereTheSwarmIsAtThatTime(@TempDir Path directory)
      throws IOException {
    Path file = Files.writeString(directory.resolve("flight.conf"), SCENARIO);
    PolicyView view = view(file, directory);

    assertThat(view.traits()).containsEntry("leader", 1.0);
    Slice last = view.planes().get(0).get(4);
    int cell = 7 * last.across().cells() + 3;
    assertThat(last.values().get(0).get(cell)).isCloseTo(last.across().centre(3) + 1, within(1e-3));
    // By t = 1 the swarm has reached x3 = 2.
    assertThat(last.values().get(1).get(cell)).isCloseTo(last.up().centre(7) + 2, within(1e-3));
  }

  @Test
  void twoLeadersAtTheEndOfAFileAreTrackedAndGiveTheField(@TempDir Path directory)
      throws IOException {
    Files.writeString(
        directory.resolve("herd.csv"),
        "x1,x2,x3,v1,v2,v3,leader\n"
            + "0,1,0,0,1,0,0\n".repeat(20_000)
            + "1,0,0,1,0,0,1\n".repeat(2));
    Path file =
        Files.writeString(
            directory.resolve("herd.conf"),
            SCENARIO
                + "simulation.agents = null, simulation.initial = null, simulation.initial.file = herd.csv");

    assertThat(view(file, directory).steered()).hasSize(2);
    assertThat(view(file, directory).traits()).containsEntry("leader", 1.0);
  }

  private static PolicyView view(Path file, Path directory) {
    Scenario scenario = ScenarioFile.read(file.toString()).scenario();
    Stages.run(directory.resolve("run"), scenario, Workflow::run);
    RunFolder folder = Stages.folder(directory.resolve("run"));
    Problem problem = scenario.problem();
    OutputTables tables = new OutputTables(folder, folder.require("simulations/none"));
    Tracks tracks = Tracks.read(tables, problem.shape(), Resolution.FINEST);
    Controller law = () -> PolicyViewTest::steer;

    return PolicyView.of(
        "law",
        new PolicyView.Source(problem, law, 0.25, tables, tracks),
        Sample.of(problem, InitialPopulation.open(folder, scenario), 300),
        Resolution.FINEST);
  }

  /** u = (v1 + t, v2 + x3). */
  private static void steer(PairBatch pairs) {
    for (int i = 0; i < pairs.size; i++) {
      pairs.controlA[0][i] = pairs.a[3][i] + pairs.time[i];
      pairs.controlA[1][i] = pairs.a[4][i] + pairs.a[2][i];
    }
  }
}
