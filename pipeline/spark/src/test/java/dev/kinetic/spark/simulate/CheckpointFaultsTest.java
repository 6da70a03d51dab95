package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.spark.FlakyFileSystem;
import dev.kinetic.spark.FlakyFileSystem.Operation;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A checkpoint that cannot be read just now is kept, and one that is damaged is given up. */
class CheckpointFaultsTest {
  private final SmallScenario scenario = new SmallScenario();
  @TempDir Path runs;

  /** Rounds have seven steps, so this leaves a checkpoint at step 14. */
  @BeforeEach
  void failAtTheEnd() {
    scenario.checkpointSeconds = 0;
    scenario.snapshotEvery = 7;
    assertFails(Operation.CREATE, "/agents/");
  }

  @AfterEach
  void mend() {
    FlakyFileSystem.mend();
  }

  @Test
  void aReadFaultEndsTheRunAndLosesNothing() {
    for (String part : List.of("checkpoint.json", "/state-", "/stats/", "/snapshots/")) {
      assertFails(Operation.OPEN, part);
      assertFails(Operation.READ, part);
    }
    assertThat(run()).contains("resuming at step 14").doesNotContain("step 0");
    assertUnbrokenBits();
  }

  @ParameterizedTest
  @CsvSource({"/state-14/part,1", "/state-14/part,2", "/tracks/steps-0,1"})
  void aFlippedBitCostsAFreshStart(String part, int partitions) throws IOException {
    Path file;
    try (Stream<Path> files = Files.walk(runs)) {
      file = files.filter(path -> path.toString().contains(part)).findFirst().orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    scenario.partitions = partitions;
    assertThat(run()).contains("the checkpoint is damaged");
    assertUnbrokenBits();
  }

  private void assertFails(Operation failing, String part) {
    FlakyFileSystem.failWhen(
        (operation, path) -> operation == failing && path.toString().contains(part));
    assertThatThrownBy(this::run)
        .as(failing + " of " + part)
        .matches(failure -> StorageException.behind(failure).isPresent());
    FlakyFileSystem.mend();
  }

  private void assertUnbrokenBits() {
    assertThat(TableFiles.hashes(runs.resolve("flaky/simulations/exact")))
        .isEqualTo(Simulations.bits(runs.resolve("unbroken"), scenario));
  }

  private String run() {
    RunFolder folder =
        RunFolder.open("flaky:" + runs.resolve("flaky"), FlakyFileSystem.configuration());
    return Simulations.said(folder, scenario.build());
  }
}
