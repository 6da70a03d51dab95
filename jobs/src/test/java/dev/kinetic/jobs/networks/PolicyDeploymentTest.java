package dev.kinetic.jobs.networks;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.stored.StoredNetwork;
import dev.kinetic.jobs.cli.Outcome;
import dev.kinetic.spark.train.NetworkTransformer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every way to deploy a policy that sees the population gives the controls of its simulation. */
class PolicyDeploymentTest {
  /** Nothing but the control moves an agent, so one step of length 1 shows it. */
  private static final String SCENARIO =
      """
      model { name = custom, order = 1, dimension = 1, traits.leader = 1, actuation = leader }
      model { parameters.goal = 2, formulas.offset = "x - mean(x)" }
      cost { running = "0", terminal = "(x1 - goal)^2", control-weight = 0.1, control-limit = 3 }
      uncertain.goal = [1, 5]
      simulation { dt = 1, steps = 1, initial.file = agents.csv }
      networks.policy {
        learns = policy, training.epochs = 20
        sees = [offset, "goal - mean(x)", "others(1, 1.5)"]
      }
      """;

  private static final double[][] AGENTS = {{-4, 1}, {0.5, 1}, {1, 0}, {1.75, 1}, {3, 1}};

  @TempDir static Path directory;
  private static Run run;
  private static StoredNetwork stored;

  @BeforeAll
  static void train() throws IOException {
    Files.writeString(
        directory.resolve("agents.csv"),
        "id,x1,leader\n\"a,\"\"1\"\"\",-4,1\nb,0.5,1\nc,1,0\nd,1.75,1\ne,3,1\n");
    run = Run.of(directory, SCENARIO);
    command("train").succeeded();
    stored = StoredNetwork.load(directory.resolve("networks/policy"));
  }

  @Test
  void storedNetworkGivesTheControlsOfTheSimulation() {
    run.simulate("policy");
    List<Double> moved = run.column("simulations/policy/agents", "x1");
    double[] u = controls(2, AGENTS);
    for (int agent = 0; agent < u.length; agent++) {
      assertThat(AGENTS[agent][0] + u[agent]).isCloseTo(moved.get(agent), within(1e-6));
    }
    assertThat(u[0]).isCloseTo(3, within(1e-9));
    assertThat(u[2]).isZero();
  }

  @Test
  void commandPrintsThemWithTheirIdsAndTellsThePolicyItsGoal() {
    double[] u = controls(4, AGENTS);
    assertThat(u).isNotEqualTo(controls(2, AGENTS));
    Path agents = directory.resolve("agents.csv");
    assertThat(
            command(
                    "control",
                    "--controller=policy",
                    "--agents",
                    agents,
                    "--set=model.parameters.goal=4")
                .succeeded()
                .out())
        .isEqualTo(
            "id,u1\n\"a,\"\"1\"\"\",%s\nb,%s\nc,%s\nd,%s\ne,%s\n"
                .formatted(u[0], u[1], u[2], u[3], u[4]));
  }

  @Test
  void lawThatLooksAtThePartnerIsAveragedOverAllOthers() throws IOException {
    Path file = Files.writeString(directory.resolve("three.csv"), "x1\n0\n1\n0.5\n");
    String law = "--set=controllers.law.formula=\"t * (x_other - x) + mean(x)\"";
    // This belongs to the scenario's own file.
    String where = "--set=simulation.initial.where.leader=1";
    assertThat(
            command("control", law, where, "--controller=law", "--agents", file, "--time=2")
                .succeeded()
                .out())
        .isEqualTo("id,u1\n0,2.0\n1,-1.0\n2,0.5\n");
  }

  /** A frame that is picked for the agents must not turn the scenario's start into a file. */
  @Test
  void keysThatSayHowToReadServeTheAgentsOfAScenarioThatDrawsItsOwn() throws IOException {
    Path file =
        Files.writeString(directory.resolve("frames.csv"), "frame,lon\n1,9\n2,1\n2,3\n2,\n");
    List<String> keys = List.of("where.frame=2", "columns.x1=lon", "incomplete=skip", "scale=0.25");
    Outcome printed =
        kinetic(
            "control",
            Outcome.shipped("sznajd"),
            "--agents",
            file,
            "--controller=law",
            "--set=controllers.law.formula=\"mean(x) - x\"",
            keys.stream().map(key -> "--set=simulation.initial." + key).toList());
    assertThat(printed.succeeded().out()).isEqualTo("id,u1\n0,0.25\n1,-0.25\n");
    assertThat(printed.err()).contains("left out 1 of 3 rows");
  }

  @Test
  void transformerTakesEachPopulationWholeOnAnyPartitioning() throws IOException {
    String saved = directory.resolve("transformer").toString();
    NetworkTransformer.fromRun(Run.spark(), directory.toString(), "policy").save(saved);
    NetworkTransformer network = NetworkTransformer.load(saved);
    assertThat(network.featureNames()).containsExactly("x1", "leader", "t", "goal");
    double[][] fewer = Arrays.copyOf(AGENTS, 3);
    List<Row> rows = new ArrayList<>();
    Arrays.stream(AGENTS).forEach(one -> rows.add(RowFactory.create(one[0], one[1], 0.0, 2.0)));
    Arrays.stream(fewer).forEach(one -> rows.add(RowFactory.create(one[0], one[1], 0.0, 4.0)));
    StructType schema = StructType.fromDDL("x1 double, leader double, t double, goal double");
    Dataset<Row> agents =
        new VectorAssembler()
            .setInputCols(network.featureNames())
            .setOutputCol("features")
            .transform(Run.spark().createDataFrame(rows, schema));
    double[] found =
        network.transform(agents.repartition(3)).collectAsList().stream()
            .sorted(
                Comparator.<Row>comparingDouble(row -> row.getDouble(3))
                    .thenComparingDouble(row -> row.getDouble(0)))
            .mapToDouble(row -> row.<Vector>getAs("control").apply(0))
            .toArray();
    assertThat(Arrays.copyOf(found, 5)).isEqualTo(controls(2, AGENTS));
    assertThat(Arrays.copyOfRange(found, 5, found.length)).isEqualTo(controls(4, fewer));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --controller=policy --pairs=pairs.csv | give the whole population by --agents
          --controller=policy                   | either --agents FILE or --pairs FILE
          --agents=a.csv --steps=2              | --steps follows --pairs
          --pairs=a.csv --time=2                | --time is that of --agents
          --agents=a.csv --time=NaN             | --time must be finite
          --agents=missing.csv                  | missing.csv
          """)
  void mistakesAreRefused(String options, String message) {
    assertThat(command("control", List.of(options.split(" ", -1))).refusal()).contains(message);
  }

  private static Outcome command(String name, Object... options) {
    return kinetic(name, directory.resolve("scenario.conf"), "--out", directory, List.of(options));
  }

  private static double[] controls(double goal, double[][] agents) {
    double[][] u = stored.withParameters(Map.of("goal", goal)).control(0, 1, agents);
    return IntStream.range(0, u.length).mapToDouble(agent -> u[agent][0]).toArray();
  }
}
