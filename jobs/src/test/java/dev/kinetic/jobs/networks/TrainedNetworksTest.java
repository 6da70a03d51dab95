package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Model;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.simulate.Simulate;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.Tables;
import dev.kinetic.spark.train.NetworkTransformer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.util.MathArrays;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One small network of each kind, trained once and then put to every use. */
class TrainedNetworksTest {
  private static final String FLOCK =
      """
      model { name = cucker-smale, dimension = 2 }
      cost.target = 0
      samples { count = 10000, test-count = 1100, box = [-5, 5], dt = [0.001, 1] }
      networks {
        u { layers = [{ units = 24 }], training { epochs = 8, epochs-per-round = 4 } }
        state {
          learns = next-state, layers = [{ type = lstm, units = 16 }]
          training { epochs = 8, epochs-per-round = 4 }
        }
        gain {
          learns = gain, layers = [{ units = 12, activation = tanh }]
          training { epochs = 12, epochs-per-round = 6 }
        }
      }
      simulation { agents = 2000, dt = 0.05, steps = 10 }
      simulation.initial { position.uniform = [-4, 4], velocity.uniform = [-4, 4] }
      """;

  @TempDir static Path directory;
  private static Run run;

  @BeforeAll
  static void train() {
    run = Run.of(directory, FLOCK).evaluate();
  }

  @ParameterizedTest
  @ValueSource(strings = {"u", "state", "gain"})
  void scoresFollowTheirDefinitionsAndBeatTheBaseline(String name) {
    assertScores(name, "", PlainScores.of(run, name, "test"), 1e-7);
    assertThat(run.score(name, "mre_percent"))
        .isLessThan(run.score(name, "linear_mre_percent") / 10);
    assertThat(run.score(name, "diverged_share")).isZero();
  }

  @Test
  void baselineIsOrdinaryLeastSquares() {
    assertScores("u", "linear_", PlainScores.ofLinearControl(run), 1e-3);
  }

  /** One linear gain is far too strong at Δt = 1, where the exact gain is thirty times less. */
  @Test
  void closedLoopShowsThatTheBaselineIsUnstable() {
    assertThat(run.score("u", "linear_diverged_share")).isGreaterThan(0.2);
    assertThat(run.score("gain", "cost_ratio")).isCloseTo(1, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"u, 2", "state, 2", "gain, 0.1"})
  void simulatedCostIsNearTheExactOne(String name, double percent) {
    Manifest learned = simulate(run, name);
    assertThat(learned.details().get("cost").asDouble())
        .isCloseTo(
            simulate(run, "exact").details().get("cost").asDouble(), withinPercentage(percent));
    assertThat(learned.warnings()).noneMatch(warning -> warning.contains("outside the range"));
  }

  @Test
  void simulationWarnsOfPairsOutsideTheTrainedRange(@TempDir Path other) {
    Run far = Run.of(other, FLOCK, "simulation.initial.position.uniform = [20, 30]");
    Run borrower = new Run(far.folder.borrowing("networks/u", run.folder), far.scenario);
    assertThat(simulate(borrower, "u").warnings())
        .anyMatch(warning -> warning.startsWith("100% of the pairs lay outside the range that u"));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 30})
  void gainNetworkServesOtherDimensions(int dimension) {
    Run other = Run.of(directory, FLOCK, "model.dimension = " + dimension);
    Model model = other.scenario.model();
    Controller gain = StoredControllers.load(other.folder, other.scenario, "gain");
    double[] state = new Random(1).doubles(4L * dimension, -5, 5).toArray();
    double[] exact = new ClosedLoop(model, Controllers.exact(model)).step(state, 0.05).control();
    double[] learned = new ClosedLoop(model, gain).step(state, 0.05).control();
    assertThat(MathArrays.distance(learned, exact)).isLessThan(0.005 * MathArrays.safeNorm(exact));
  }

  @ParameterizedTest
  @CsvSource({
    "u, model.dimension = 3, 'model.dimension was 2, is now 3'",
    "u, cost.control-weight = 0.1, 'cost.control-weight was 0.005, is now 0.1'",
    "state, model.name = quasi-morse, model.name was",
    "gain, model.parameters.beta = 2, 'model.parameters.beta was 1, is now 2'",
    "gain, 'cost.target = consensus, model.dimension = 3', cost.target was"
  })
  void networkOfAnotherModelOrCostIsRefused(String name, String change, String difference) {
    Run other = Run.of(directory, FLOCK, change);
    assertThatThrownBy(() -> StoredControllers.load(other.folder, other.scenario, name))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("another model or cost", difference);
  }

  @ParameterizedTest
  @ValueSource(strings = {"state", "gain"})
  void savedPipelineGivesTheControllersControls(String name, @TempDir Path saved)
      throws IOException {
    NetworkTransformer network = transformer(name).setOutputCol("steering");
    PipelineStage[] stages = {assembler(network), network};
    new Pipeline().setStages(stages).fit(samples()).write().overwrite().save(saved.toString());
    List<Row> rows = PipelineModel.load(saved.toString()).transform(samples()).collectAsList();

    Model model = run.scenario.model();
    ClosedLoop loop = new ClosedLoop(model, run.network(name).controller(model));
    assertThat(rows).hasSize(1100);
    for (Row row : rows) {
      double[] pair = PlainScores.inputs(model).stream().mapToDouble(row::getAs).toArray();
      assertThat(row.<Vector>getAs("steering").toArray())
          .containsExactly(loop.step(Arrays.copyOf(pair, 8), pair[8]).control());
    }
  }

  @Test
  void transformerIsSavedAndCopiedWithItsParameters(@TempDir Path saved) throws IOException {
    NetworkTransformer network = transformer("u").setInputCol("pair");
    network.save(saved.resolve("network").toString());
    NetworkTransformer loaded = NetworkTransformer.load(saved.resolve("network").toString());
    NetworkTransformer copy = loaded.copy(new ParamMap().put(loaded.outputCol(), "push"));
    assertThat(List.of(copy.uid(), copy.getInputCol(), copy.getOutputCol(), loaded.getOutputCol()))
        .containsExactly(network.uid(), "pair", "push", "control");
  }

  @Test
  void transformerRefusesWhatIsNoPair() {
    NetworkTransformer network = transformer("u");
    assertThatThrownBy(() -> network.transform(samples()))
        .hasMessageContaining("vector column features, assembled from xa1, xa2, xb1");
    Dataset<Row> brief = assembler(network).setInputCols(new String[] {"dt"}).transform(samples());
    assertThatThrownBy(() -> network.transform(brief).first()).hasMessageContaining("9 values");
    Dataset<Row> still = assembler(network).transform(samples().withColumn("dt", functions.lit(0)));
    assertThatThrownBy(() -> network.transform(still).first()).hasMessageContaining("positive dt");
  }

  private static void assertScores(String name, String prefix, PlainScores wanted, double percent) {
    Map.of("r2", wanted.r2(), "mse", wanted.mse(), "mre_percent", wanted.mrePercent())
        .forEach(
            (score, value) ->
                assertThat(run.score(name, prefix + score))
                    .as(score)
                    .isCloseTo(value, withinPercentage(percent)));
  }

  private static Manifest simulate(Run of, String controller) {
    return of.stage(new Simulate(of.scenario, controller, Map.of()));
  }

  private static NetworkTransformer transformer(String name) {
    return NetworkTransformer.fromRun(Run.spark(), directory.toString(), name);
  }

  private static VectorAssembler assembler(NetworkTransformer network) {
    return new VectorAssembler().setInputCols(network.featureNames()).setOutputCol("features");
  }

  private static Dataset<Row> samples() {
    return Tables.dataFrame(Run.spark(), List.of(run.folder.path("samples")))
        .where("split = 'test'");
  }
}
