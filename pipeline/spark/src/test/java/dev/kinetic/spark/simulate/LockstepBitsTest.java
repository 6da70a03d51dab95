package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.FlakyFileSystem;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.StorageException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means, neighbours and all partners, in memory and through the shuffle. */
class LockstepBitsTest {
  private final SmallScenario small = new SmallScenario();
  @TempDir Path runs;

  @AfterEach
  void mend() {
    FlakyFileSystem.mend();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200001 | 0  | false | 3  | 3 | mean(x) - x
          530001 | 0  | false | 8  | 3 | mean(x) - x
          3001   | 0  | false | 1  | 1 | others(x - x_other, 0.05)
          5001   | 96 | true  | 52 | 3 | others(x - x_other, 0.5) - mean(x)
          """)
  void memoryShufflesAndAResumeGiveTheSameBits(
      int agents, int size, boolean allPartners, int islands, int partitions, String force) {
    small.agents = agents;
    small.islands = new Islands(size, allPartners);
    small.time = TimeGrid.of(16, 0.01);
    Map<String, String> expected = Simulations.bits(runs.resolve("memory"), scenario(force));

    small.partitions = 3;
    Manifest shuffled = Simulations.run(runs.resolve("shuffled"), scenario(force));
    assertThat(TableFiles.hashes(runs.resolve("shuffled/simulations/exact"))).isEqualTo(expected);
    assertThat(shuffled.details().get("islands").asInt()).isEqualTo(islands);
    assertThat(shuffled.details().get("partitions").asInt()).isEqualTo(partitions);
    assertThat(shuffled.details().get("shuffled_bytes").asLong()).isPositive();

    small.partitions = 1;
    small.snapshotEvery = 11;
    small.checkpointSeconds = 0;
    RunFolder broken =
        RunFolder.open("flaky:" + runs.resolve("broken"), FlakyFileSystem.configuration());
    FlakyFileSystem.failWhen((operation, path) -> path.toString().matches(".*/state-1[2-9].*"));
    assertThatThrownBy(() -> Simulations.said(broken, scenario(force)))
        .matches(failure -> StorageException.behind(failure).isPresent());
    FlakyFileSystem.mend();
    small.partitions = 2;
    assertThat(Simulations.said(broken, scenario(force))).contains("resuming at step 11");
    assertThat(TableFiles.hashes(runs.resolve("broken/simulations/exact")))
        .containsAllEntriesOf(expected);
  }

  private Scenario scenario(String force) {
    return Problems.of(
        """
        model.order = 1
        model.dimension = 1
        model.alignment = "1 / (1 + r^2)"
        model.noise = 0.1
        model.force = "%s"
        """
            .formatted(force),
        small);
  }
}
