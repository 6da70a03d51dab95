package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The smallest population with longer intervals, in rounds of 7 steps. The second is planned from
 * step 7 to 35, but contraction sets in at step 14 and ends it at 21. Then they last one round.
 */
class IslandBitsTest {
  private static final int AGENTS = (1 << 20) + 1001;

  private final SmallScenario small = new SmallScenario();
  @TempDir Path runs;

  @AfterEach
  void mend() {
    FlakyFileSystem.mend();
  }

  @Test
  void memoryShufflesSnapshotsAndAResumeInMidIntervalGiveTheSameBits() {
    small.agents = AGENTS;
    small.time = TimeGrid.of(30, 0.01);
    Map<String, String> expected = Simulations.bits(runs.resolve("memory"), scenario());

    small.partitions = 3;
    Manifest shuffled = Simulations.run(runs.resolve("shuffled"), scenario());
    assertThat(TableFiles.hashes(runs.resolve("shuffled/simulations/exact"))).isEqualTo(expected);
    assertThat(shuffled.details().get("islands").asInt()).isEqualTo(16);
    // The legs to 7, to 31 in vain, to 21, to 28 and to 31. An agent takes 12 bytes in a tile,
    // and 16 on its own way to the table. The tallies add a little.
    assertThat(shuffled.details().get("shuffled_bytes").asLong() / AGENTS)
        .isBetween(3 * 12 + 2 * 16L, 3 * 12 + 2 * 16L + 3);

    small.partitions = 8;
    small.snapshotEvery = 17;
    small.checkpointSeconds = 0;
    RunFolder broken =
        RunFolder.open("flaky:" + runs.resolve("broken"), FlakyFileSystem.configuration());
    FlakyFileSystem.failWhen((operation, path) -> path.toString().contains("/state-21"));
    assertThatThrownBy(() -> Simulations.said(broken, scenario()))
        .matches(failure -> StorageException.behind(failure).isPresent());
    FlakyFileSystem.mend();
    small.partitions = 1;
    assertThat(Simulations.said(broken, scenario())).contains("resuming at step 17");
    assertThat(TableFiles.hashes(runs.resolve("broken/simulations/exact")))
        .containsAllEntriesOf(expected);
  }

  private Scenario scenario() {
    return Problems.of(
        """
        model.order = 1
        model.dimension = 1
        model.force = "t < 0.135 ? 0 : 50 * (x1_other - x1)"
        cost.control-weight = 1e6
        """,
        small);
  }
}
