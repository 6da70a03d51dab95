package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.train.NetworkTransformer;
import dev.kinetic.spark.train.Train;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A policy in the train stage and in the run folder. */
class PolicyStageTest {
  private static final String SMALL =
      """
      model.name = sznajd
      simulation { agents = 1000, dt = 0.05, steps = 10, controllers = [policy] }
      networks.policy {
        learns = policy, layers = [{ units = 8, activation = tanh }]
        training { epochs = 40, epochs-per-round = 10, batch-size = 64 }
      }
      """;

  @TempDir Path directory;

  @Test
  void weightsDependOnTheSeedButNotOnThreadsSparkOrTheCountOfAgents() {
    float[] weights = trained("first").weights("policy");
    assertThat(trained("more", "simulation.agents = 5000").weights("policy")).isEqualTo(weights);
    assertThat(trained("other", "seed = 2").weights("policy")).isNotEqualTo(weights);
    for (String master : List.of("local[1]", "yarn")) {
      // The stage believes the master, and the tests' own session runs its tasks.
      Run run = Run.of(directory.resolve(master.substring(0, 4)), SMALL);
      run.stage(new Train(run.scenario, "policy", Map.of("spark.master", master)));
      assertThat(run.weights("policy")).isEqualTo(weights);
    }
  }

  @Test
  void workersRepeatTheirWeightsAndLearn() {
    String workers = "networks.policy.training.workers = 3";
    Run run = trained("first", workers);
    assertThat(trained("again", workers).weights("policy")).isEqualTo(run.weights("policy"));
    assertThat(trained("alone").weights("policy")).isNotEqualTo(run.weights("policy"));
    assertThat(run.cost("policy")).isLessThan(run.cost("exact"));
  }

  @Test
  void interruptedTrainingResumesToTheSameWeights() throws IOException {
    // A model in Java has its own derivatives, so all three runs get one. Two watch an idle folder.
    Path idle = Files.createDirectories(directory.resolve("idle/_work")).getParent();
    Run whole = Run.of(directory.resolve("whole"), SMALL).dyingAfterItsFirstCheckpoint(idle);
    whole.train("policy");
    Path place = directory.resolve("interrupted");
    Run resumed = Run.of(place, SMALL).dyingAfterItsFirstCheckpoint(idle);
    Run dying = Run.of(place, SMALL).dyingAfterItsFirstCheckpoint(place);
    assertThatThrownBy(() -> dying.train("policy")).hasMessageContaining("killed");
    resumed.train("policy");
    assertThat(resumed.said()).contains("networks/policy: resuming after epoch 10");
    assertThat(resumed.weights("policy")).isEqualTo(whole.weights("policy"));
  }

  @Test
  void searchRanksCandidatesByTheirCost() {
    Run run =
        trained(
            "run",
            "networks.policy.candidates = [{ layers = [] }, { layers = [{ type = lstm, units = 6 }] }]");
    assertThat(run.column("networks/policy/ranking", "validation_cost")).hasSize(2).isSorted();
    assertThat(run.column("networks/policy/curve", "epoch"))
        .containsExactly(0.0, 10.0, 20.0, 30.0, 40.0, 0.0, 10.0, 20.0, 30.0, 40.0);
  }

  @Test
  void policyThatIsWorseThanThePairLawAndNoBetterThanLinearGetsWarnings() {
    Run run =
        Run.of(
            directory,
            SMALL,
            "model = null, model { name = custom, order = 1, dimension = 1, self = \"9 * x1^2\" }",
            "cost.target = 0, networks.policy.training { epochs = 1, learning-rate = 1e-6 }");
    assertThat(run.train("policy").warnings())
        .satisfiesExactly(
            first ->
                assertThat(first).contains("did not beat the best linear law", "training.epochs"),
            second -> assertThat(second).contains("worse than exact", "training.epochs"));
  }

  @ParameterizedTest
  @CsvSource({
    "simulation.steps = 11, 'simulation.steps was 10, is now 11'",
    "simulation.epsilon = 0.1, simulation.epsilon was",
    "'simulation.initial.position.uniform = [0, 1]', simulation.initial.position",
    "cost.control-limit = 1, 'cost.control-limit was not set'"
  })
  void policyOfAnotherLawHorizonOrCostIsRefused(String change, String difference) {
    trained("run");
    Run changed = Run.of(directory.resolve("run"), SMALL, change);
    assertThatThrownBy(() -> changed.cost("policy"))
        .hasMessageContainingAll("initial law or horizon", difference);
    assertThatThrownBy(() -> changed.train("policy")).hasMessageContaining(difference);
  }

  @Test
  void policyLearnsFromFileWithoutSamplesAndFollowsItsContent() throws IOException {
    Path agents = Files.writeString(directory.resolve("agents.csv"), "x1\n0.9\n0.5\n0.7\n");
    Run run = Run.of(directory, SMALL, "simulation.initial.file = agents.csv");
    assertThat(Stages.run(directory, run.scenario, Workflow::costs))
        .extracting(Manifest::output)
        .containsExactly("population", "networks/policy", "simulations/policy");
    assertThat(run.cost("policy")).isLessThan(run.cost("exact"));
    Files.writeString(agents, "x1\n-0.9\n-0.5\n");
    assertThatThrownBy(() -> Stages.run(directory, run.scenario, flow -> flow.simulate(List.of())))
        .hasMessageContaining("simulation.initial.file was");
  }

  @Test
  void horizonThatCannotFitIsRefusedBeforeAnyWork() {
    Run run = Run.of(directory, SMALL, "model.dimension = 200", "simulation.steps = 10000000");
    assertThatThrownBy(() -> new Train(run.scenario, "policy", Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("10000000 steps", "batch-size", "spark.driver.memory");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          control    | model { traits.mass = 1, alignment = "mass_other" }   | traits
          gain       | model.alignment = "1 + t"                             | the t in
          next-state | cost.target = "sin(t)"                                | cost.target
          control    | model.domain { box = [-1, 1], boundary = periodic }   | periodic
          """)
  void pairNetworkRefusesWhatPairsDoNotShow(String learns, String keys, String cause) {
    String model = "model { name = custom, order = 1, dimension = 1, alignment = 1 }";
    assertThatThrownBy(() -> Run.of(directory, model, keys, "networks.u.learns = " + learns))
        .hasMessageContainingAll("scenario.conf:3", "networks.u.learns", cause, "learns = policy");
  }

  @Test
  void transformerReadsTraitsAndTime() {
    Run run =
        trained("run", "model.traits.mass = 1", "simulation.initial.traits.mass.uniform = [1, 2]");
    NetworkTransformer policy =
        NetworkTransformer.fromRun(Run.spark(), run.folder.root().toString(), "policy");
    Dataset<Row> pair =
        Run.spark().sql("SELECT 0.5D xa1, -0.2D xb1, 0.05D dt, 1.1D mass_a, 1.9D mass_b, 0.3D t");
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(policy.featureNames()).setOutputCol("features");
    assertThat(
            policy.transform(assembler.transform(pair)).first().<Vector>getAs("control").toArray())
        .containsExactly(run.control(0.3, 0.5, 1.1)[0], run.control(0.3, -0.2, 1.9)[0]);
  }

  private Run trained(String name, String... lines) {
    Run run = Run.of(directory.resolve(name), SMALL, String.join("\n", lines));
    run.train("policy");
    return run;
  }
}
