package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkEnv;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.collection.JavaConverters;

/** Nothing about where or how a simulation runs shows in its files. */
class SameBitsTest {
  private static final AtomicInteger BATCHES_UNTIL_MISHAP = new AtomicInteger();

  private final SmallScenario scenario = new SmallScenario();
  @TempDir Path runs;

  @Test
  void oneThreeAndEightPartitionsAndAnyCountOfCores() {
    scenario.snapshotEvery = 9;
    Map<String, String> expected = Simulations.bits(runs.resolve("1"), scenario);
    assertThat(expected).hasSize(7);
    for (String master : List.of("local", "local[5]")) {
      Path run = runs.resolve(master);
      LocalSpark.run(run, new Simulate(scenario.build(), "exact", Map.of("spark.master", master)));
      assertThat(TableFiles.hashes(run.resolve("simulations/exact"))).isEqualTo(expected);
    }
    for (int partitions : new int[] {3, 8}) {
      scenario.partitions = partitions;
      Path run = runs.resolve("partitions-" + partitions);
      assertThat(Simulations.run(run, scenario).details().get("partitions").asInt())
          .isEqualTo(partitions);
      assertThat(Simulations.bits(run, scenario)).isEqualTo(expected);
    }
    scenario.partitions = 1;
    scenario.seed = 2;
    assertThat(Simulations.bits(runs.resolve("seed"), scenario).values())
        .doesNotContainAnyElementsOf(expected.values());
  }

  /** 256 numbers a row make three files of agents, and epsilon brings in the keyed draws. */
  @Test
  void checkpointsAndSnapshotsOfAStateInSeveralFiles() {
    scenario.model = Models.cuckerSmale(128, Cost.consensus(0.005));
    scenario.time = new TimeGrid(8, List.of(0.01), 0.03);
    Map<String, String> expected = Simulations.bits(runs.resolve("plain"), scenario);
    assertThat(expected).containsKey("agents/part-00002.parquet");
    scenario.partitions = 2;
    scenario.checkpointSeconds = 0;
    scenario.snapshotEvery = 100;
    assertThat(Simulations.bits(runs.resolve("cut"), scenario)).containsAllEntriesOf(expected);
  }

  @ParameterizedTest
  @EnumSource
  void aMishapInTheThirdRound(Mishap mishap) {
    Map<String, String> expected = Simulations.bits(runs.resolve("unbroken"), scenario);
    IsotropicModel model = (IsotropicModel) scenario.model;
    Interaction unlucky = new Unlucky(model.interaction(), mishap);
    scenario.model = new IsotropicModel(model.name(), model.shape(), model.cost(), unlucky);
    scenario.partitions = 3;
    scenario.checkpointSeconds = 0;
    // A step has 20 batches and a round 7 steps.
    BATCHES_UNTIL_MISHAP.set(20 * 14 + 10);
    assertThat(Simulations.bits(runs.resolve("broken"), scenario)).isEqualTo(expected);
    assertThat(BATCHES_UNTIL_MISHAP).hasValueLessThan(-20 * 7 + 10);
    if (mishap == Mishap.FAILED_TASK) {
      assertThat(shuffleFiles()).isEmpty();
    } else {
      // Spark has written off the only executor's storage, which other tests need.
      LocalSpark.session().stop();
    }
  }

  private static List<File> shuffleFiles() {
    return JavaConverters.seqAsJavaList(
            SparkEnv.get().blockManager().diskBlockManager().getAllFiles())
        .stream()
        .filter(file -> file.getName().matches("shuffle_.*\\.data") && file.length() > 100_000)
        .toList();
  }

  enum Mishap {
    FAILED_TASK,
    /** As when an executor dies: the run goes back to its last checkpoint. */
    LOST_SHUFFLE_FILES
  }

  private record Unlucky(Interaction law, Mishap mishap) implements Interaction {
    @Override
    public Terms terms() {
      return law.terms();
    }

    @Override
    public Evaluator newEvaluator() {
      Evaluator evaluator = law.newEvaluator();
      return pairs -> {
        if (BATCHES_UNTIL_MISHAP.decrementAndGet() == 0) {
          if (mishap == Mishap.LOST_SHUFFLE_FILES) {
            shuffleFiles().forEach(File::delete);
          }
          throw new IllegalStateException("a planned failure, with half of the rows changed");
        }
        evaluator.evaluate(pairs);
      };
    }
  }
}
