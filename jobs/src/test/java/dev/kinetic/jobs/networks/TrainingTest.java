package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.nio.file.Path;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrainingTest {
  private static final String SMALL =
      """
      model.name = sznajd
      samples { count = 2000, test-count = 100 }
      networks.u { layers = [{ units = 8 }], training { epochs = 4, epochs-per-round = 2 } }
      """;

  @TempDir Path directory;

  @Test
  void sameSeedAndWorkersGiveTheSameWeights() {
    String workers =
        "samples.count = 8000, networks.u.training { workers = 3, epochs = 12, epochs-per-round = 4 }";
    Run first = trained("first", workers);
    assertThat(trained("again", workers).weights("u")).containsExactly(first.weights("u"));
    assertThat(trained("other", workers, "seed = 2").weights("u")).isNotEqualTo(first.weights("u"));
    assertThat(first.column("networks/u/ranking", "validation_mre_percent").get(0)).isLessThan(10);
  }

  @Test
  void interruptedTrainingResumesToTheSameWeights() {
    Run whole = trained("whole");
    Path place = directory.resolve("interrupted");
    Run resumed = Run.of(place, SMALL);
    resumed.stage(new Generate(resumed.scenario));
    Run dying = resumed.dyingAfterItsFirstCheckpoint(place);
    assertThatThrownBy(() -> dying.train("u")).hasMessageContaining("killed");
    assertThat(StoredControllers.isTrained(resumed.folder, "u")).isFalse();

    resumed.train("u");
    assertThat(resumed.said()).contains("networks/u: resuming after epoch 2");
    assertThat(resumed.weights("u")).containsExactly(whole.weights("u"));
    assertThat(resumed.column("networks/u/curve", "validation_mse"))
        .hasSize(2)
        .isEqualTo(whole.column("networks/u/curve", "validation_mse"));
    assertThat(place.resolve("_work")).doesNotExist();
  }

  @Test
  void divergenceNamesTheKeyToChangeAndPublishesNothing() {
    Run run = Run.of(directory, SMALL, "networks.u.training.learning-rate = 1e6");
    assertThatThrownBy(() -> run.train("u"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("diverged by epoch 2", "networks.u.training.learning-rate");
    assertThat(StoredControllers.isTrained(run.folder, "u")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "0.015, raise networks.u.training.epochs",
    "8, lower networks.u.training.learning-rate"
  })
  void adviceTellsTooLittleTrainingFromTooHighRate(double rate, String advice) {
    Run run =
        Run.of(
            directory,
            "model { name = custom, order = 1, dimension = 1, alignment = 0.7 }, samples.count = 600",
            "networks.u { layers = [{ units = 8 }], training.epochs = 6 }",
            "networks.u.training.learning-rate = " + rate);
    assertThat(run.train("u").warnings()).singleElement().asString().contains(advice);
  }

  @Test
  void searchKeepsTheBestCandidateAndRanksAll() {
    Run run =
        Run.of(
            directory,
            SMALL,
            """
            networks.u.candidates = [
              { layers = [{ units = 1, activation = relu }] }
              { layers = [{ type = lstm, units = 12, gate = softplus }] }
              { layers = [{ units = 1, activation = identity }] }
            ]
            """);
    Manifest manifest = run.train("u");
    assertThat(manifest.details().get("layers").asText()).isEqualTo("lstm 12 tanh/softplus");
    assertThat(run.network("u").stack().layers().get(0)).hasToString("lstm 12 tanh/softplus");
    assertThat(run.column("networks/u/ranking", "candidate")).hasSize(3).startsWith(2.0);
    assertThat(run.column("networks/u/ranking", "validation_mre_percent")).isSorted();
    assertThat(run.column("networks/u/curve", "candidate"))
        .containsExactly(1.0, 1.0, 2.0, 2.0, 3.0, 3.0);
  }

  /** At this rate the error only jitters, so the last round is not the best. */
  @Test
  void earlyStoppingKeepsTheBestWeights() {
    Run run =
        trained(
            "run",
            "networks.u.training { optimizer = adam, learning-rate = 0.2 }",
            "networks.u.training { epochs = 1000, epochs-per-round = 1, patience = 1 }");
    List<Double> errors = run.column("networks/u/curve", "validation_mre_percent");
    int best = errors.indexOf(Collections.min(errors));
    assertThat(errors).hasSize(best + 2);
    assertThat(run.column("networks/u/ranking", "best_epoch")).containsExactly(best + 1.0);
    assertThat(PlainScores.of(run, "u", "validation").mrePercent())
        .isCloseTo(errors.get(best), within(1e-9));
  }

  @Test
  void scalingComesFromTheTrainSplitAloneAndTheRateDecays() {
    Run run = trained("run");
    DoubleSummaryStatistics train = new DoubleSummaryStatistics();
    try (TableReader rows = Tables.read(run.folder.storage(), run.folder.path("samples"))) {
      while (rows.next()) {
        if (rows.getString("split").equals("train")) {
          train.accept(rows.getDouble("xb1"));
        }
      }
    }
    Scaling.Input input = run.network("u").scaling().inputs().get(1);
    assertThat(input.mean()).isCloseTo(train.getAverage(), within(1e-12));
    assertThat(input.range().upper()).isEqualTo(train.getMax());
    List<Double> rates = run.column("networks/u/curve", "learning_rate");
    assertThat(rates.get(1)).isLessThan(rates.get(0) / 100);
  }

  @Test
  void tooFewSamplesForTheWorkersAreRefused() {
    Run run = Run.of(directory, SMALL, "samples.count = 100", "networks.u.training.workers = 64");
    assertThatThrownBy(() -> run.train("u"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("samples.count", "64 worker");
  }

  private Run trained(String name, String... lines) {
    Run run = Run.of(directory.resolve(name), SMALL, String.join("\n", lines));
    run.train("u");
    return run;
  }
}
