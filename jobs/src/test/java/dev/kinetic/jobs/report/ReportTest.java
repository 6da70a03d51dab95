package dev.kinetic.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What goes into the page. The tests in src/test/browser check what it draws. */
class ReportTest {
  @TempDir Path directory;

  @Test
  void theSizeDoesNotGrowWithTheAgents() throws IOException {
    long few = Files.size(report(simulate("simulation.agents=20000")));
    long many = Files.size(report(simulate("simulation.agents=400000")));
    assertThat((double) many / few).isBetween(0.98, 1.02);
  }

  @Test
  void aPageOverItsLimitGetsCoarserFiguresAndTheSameResults() throws IOException {
    RunReader run =
        reader(simulate("simulation { steps = 700, density { every = 5, bins = 300 } }"));
    int finest = Report.render(run, Report.MOST_BYTES).length;

    assertThat(finest).isBetween(1_500_000, Report.MOST_BYTES);
    assertThat(Report.render(run, 1_200_000).length).isLessThan(1_200_000);
    SimulationView coarse = run.read(new Resolution(5, 6, 7, 8)).simulations().get(1);
    assertThat(coarse.time()).hasSize(5).startsWith(0.0).endsWith(35.0);
    assertThat(coarse.ending())
        .isEqualTo(run.read(Resolution.FINEST).simulations().get(1).ending());
  }

  @Test
  void aSwarmFarFromTheOriginKeepsItsShape() throws IOException {
    RunData page =
        reader(simulate("simulation.initial.position.uniform = [50000, 50001]"))
            .read(Resolution.FINEST);
    List<Double> positions = page.simulations().get(0).tracks().columns().get("x1").get(0);
    // 300 draws from 1,000 values give about 260 different ones.
    assertThat(Set.copyOf(positions)).hasSizeGreaterThan(200);
  }

  @Test
  void outputsOfOtherSettingsAreShownAsTheyWereMade() throws IOException {
    simulate("simulation.agents=300");
    RunData page = reader(scenario("simulation.agents=5000")).read(Resolution.FINEST);

    assertThat(page.facts()).contains("300 agents");
    assertThat(page.warnings())
        .contains("simulations/exact was made with other settings: simulation.agents = 300.");
  }

  @Test
  void aDamagedOutputIsLeftOutAndNamed() throws IOException {
    Scenario scenario = simulate("seed=1");
    try (Stream<Path> files = Files.list(directory.resolve("run/simulations/none/stats"))) {
      Files.delete(files.filter(f -> f.toString().endsWith(".parquet")).findAny().orElseThrow());
    }
    RunData page = reader(scenario).read(Resolution.FINEST);

    assertThat(page.simulations()).extracting(SimulationView::name).containsExactly("exact");
    assertThat(page.warnings()).singleElement().asString().startsWith("simulations/none is left");
  }

  @Test
  void aFolderOfAnotherProblemIsRefused() throws IOException {
    simulate("seed=1");
    assertThatThrownBy(() -> report(scenario("cost.control-weight=7")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("holds no output of this scenario", "cost.control-weight = 0.005");
  }

  @Test
  void aKeyThatLeftOrReturnedToItsDefaultMakesAnotherProblem() throws IOException {
    simulate("model.noise = 0.1");
    assertThatThrownBy(() -> report(scenario("")))
        .hasMessageContainingAll("being of another problem", "model.noise = 0.1");
    assertThatThrownBy(() -> report(scenario("model.noise = 0.1, cost.control-limit = 2")))
        .hasMessageContainingAll("being of another problem", "cost.control-limit was not set");
  }

  @Test
  void anObservableAddedSinceIsNamedAndNotDrawn() throws IOException {
    simulate("");
    RunData page = reader(scenario("observables.drift = \"mean(v1)\"")).read(Resolution.FINEST);

    assertThat(page.simulations().get(0).curves()).containsOnlyKeys("variance", "running_cost");
    assertThat(page.warnings())
        .contains("simulations/none was made with other settings: observables.drift was not set.");
  }

  @Test
  void aGoalIsSpokenOfOnlyWhereThereIsOne() throws IOException {
    String alone = "simulation.controllers = none\n";
    assertThat(aim("")).isEqualTo(new Aim(true, true, Aim.Goal.CONSENSUS));
    assertThat(aim(alone)).isEqualTo(new Aim(false, true, null));
    assertThat(aim(alone + "cost.target = 0")).isEqualTo(new Aim(true, true, Aim.Goal.TARGET));
    assertThat(aim("cost.running = \"x1^2\"")).isEqualTo(new Aim(true, true, null));
  }

  @Test
  void theDistanceIsThatFromTheTargetOfItsTime() throws IOException {
    String atRest = "simulation.initial.velocity.uniform = [0, 0], cost.target = [\"12 * t\", 4]";
    Ending none = reader(simulate(atRest)).read(Resolution.FINEST).simulations().get(0).ending();

    // Five steps of 0.05 take the target from (0, 4) to (3, 4).
    assertThat(none.initialDistance()).isEqualTo(4);
    assertThat(none.finalDistance()).isCloseTo(5, within(1e-12));
  }

  @Test
  void aCostThatCannotBeDrawnCostsOnlyItsPicture() throws IOException {
    String cost =
        """
        cost.running = "sqrt(x1)"
        simulation.initial { position.uniform = [0, 5], velocity.uniform = [0, 1] }
        """;
    RunData page = reader(simulate(cost)).read(Resolution.FINEST);

    assertThat(page.simulations()).hasSize(2);
    assertThat(page.warnings())
        .anyMatch(text -> text.startsWith("The picture of the running cost"));
  }

  private Aim aim(String setting) throws IOException {
    return Aim.of(scenario(setting), List.of());
  }

  private Scenario scenario(String setting) throws IOException {
    String text =
        """
        model { name = cucker-smale, dimension = 2 }
        simulation { agents = 300, steps = 5 }
        """;
    Path file = Files.writeString(directory.resolve("flock.conf"), text + setting);
    return ScenarioFile.read(file.toString()).scenario();
  }

  private Scenario simulate(String setting) throws IOException {
    Scenario scenario = scenario(setting);
    Stages.run(directory.resolve("run"), scenario, Workflow::run);
    return scenario;
  }

  private RunReader reader(Scenario scenario) {
    return new RunReader(Stages.folder(directory.resolve("run")), scenario);
  }

  private Path report(Scenario scenario) {
    return Path.of(Report.write(Stages.folder(directory.resolve("run")), scenario).toUri());
  }
}
