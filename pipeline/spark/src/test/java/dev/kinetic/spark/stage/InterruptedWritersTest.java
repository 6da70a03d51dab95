package dev.kinetic.spark.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptedWritersTest extends FolderFixture {
  private static RunFolder open(String scheme, Path run) {
    Configuration hadoop = new Configuration();
    hadoop.setClass("fs.viewfs.impl", DyingFileSystem.class, FileSystem.class);
    hadoop.setClass("fs.keys.impl", KeyByKeyFileSystem.class, FileSystem.class);
    return RunFolder.open(scheme + ":" + run, hadoop);
  }

  @BeforeEach
  @AfterEach
  void mend() {
    DyingFileSystem.CHANGES_LEFT.set(Integer.MAX_VALUE);
    DyingFileSystem.RECOVERS.set(false);
  }

  @ParameterizedTest(name = "{0}, overwrites: {1}, recovers: {2}")
  @CsvSource({
    "viewfs, true, false",
    "viewfs, true, true",
    "keys, false, false",
    "keys, false, true",
    "keys, true, false",
    "keys, true, true"
  })
  void aWriterThatDiesAtAnyMomentLosesNothingAndTheSameCommandGoesOn(
      String scheme, boolean overwrites, boolean recovers) throws IOException {
    int moments = 0;
    for (boolean failed = true; failed; moments++) {
      Path run = root.resolveSibling("run" + moments);
      Path place = run.resolve("one");
      RunFolder store = open(scheme, run);
      StageRunner command = runner(store, overwrites ? OnChange.OVERWRITE : OnChange.REFUSE);
      if (overwrites) {
        command.run(TextStage.of("one", 1));
      }
      Files.writeString(Files.createDirectories(place).resolve("notes.txt"), "mine");
      Files.writeString(place.resolve("only-2.txt"), "mine too");

      DyingFileSystem.CHANGES_LEFT.set(moments);
      DyingFileSystem.RECOVERS.set(recovers);
      try {
        command.run(TextStage.of("one", 2));
        assertThat(contents(place)).containsAllEntriesOf(written(2));
      } catch (StorageException e) {
        assertThat(e).hasMessageContainingAll("cannot write", "No space left on device");
      }
      failed = DyingFileSystem.CHANGES_LEFT.get() < 0;
      mend();

      store.manifest("one").ifPresent(shown -> assertThat(store.damage("one", shown)).isEmpty());
      if (scheme.equals("keys")) {
        store.recover("one");
      }
      if (overwrites) {
        int survivor = Integer.parseInt(store.require("one").settings().values().get("value"));
        assertThat(contents(place)).containsAllEntriesOf(written(survivor));
      }
      command.run(TextStage.of("one", 2));
      assertThat(contents(place))
          .containsAllEntriesOf(written(2))
          .containsEntry("notes.txt", "mine")
          .containsEntry("_only-2.txt.kept1", "mine too")
          .doesNotContainKey("only-1.txt");
    }
    assertThat(moments).isGreaterThan(20);
  }

  /** The DAG's parallel tasks all import the same population. */
  @RepeatedTest(10)
  void twinsOnAnObjectStoreAllSucceed() throws IOException {
    Path run = root.resolveSibling("run");
    Phaser allWritten = new Phaser(3);
    TextStage twin = TextStage.of("one", 1).doing(draft -> allWritten.arriveAndAwaitAdvance());
    Runnable writer = () -> runner(open("keys", run), OnChange.REFUSE).run(twin);
    Stream.generate(() -> CompletableFuture.runAsync(writer, task -> new Thread(task).start()))
        .limit(3)
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(contents(run.resolve("one"))).isEqualTo(written(1));
  }

  @Test
  void checkpointsOutliveAFailureServeOnlyTheSameRecipeAndGoAtPublication() {
    TextStage failing =
        TextStage.of("one", 1)
            .doing(
                draft -> {
                  folder.storage().write(draft.resumeFolder().suffix("/step"), new byte[] {7});
                  throw new InputException("stopped");
                });
    assertThatThrownBy(() -> refusing.run(failing)).hasMessage("stopped");
    try (var other =
        folder.draft(folder.recipe("one", TextStage.of("one", 2).settings(), failing.inputs()))) {
      assertThat(folder.storage().exists(other.resumeFolder())).isFalse();
    }
    refusing.run(
        failing.doing(
            d ->
                assertThat(folder.storage().read(d.resumeFolder().suffix("/step")))
                    .containsExactly(7)));
    assertThat(root.resolve("_work")).doesNotExist();
  }

  @Test
  void checkpointsThatOutlivedThePublicationGoWithTheNextRun() {
    TextStage stage = TextStage.of("one", 1);
    refusing.run(stage);
    try (var late = folder.draft(folder.recipe("one", stage.settings(), stage.inputs()))) {
      folder.storage().write(late.resumeFolder().suffix("/step"), new byte[1]);
    }
    refusing.run(stage);
    assertThat(root.resolve("_work")).doesNotExist();
  }

  @Test
  void onlyAbandonedDraftsAreCleared() throws Exception {
    Process ended = new ProcessBuilder("true").start();
    ended.waitFor();
    String self = ManagementFactory.getRuntimeMXBean().getName();
    Map<String, String> writers =
        Map.of(
            "alive",
            self,
            "ended",
            self.replaceFirst("\\d+", Long.toString(ended.pid())),
            "remote",
            ended.pid() + "@another-host",
            "silent",
            "1@another-host");
    Path work = root.resolve("_work/one");
    for (Map.Entry<String, String> writer : writers.entrySet()) {
      Path draft = Files.createDirectories(work.resolve("draft-" + writer.getKey()));
      Files.writeString(draft.resolve("writer"), writer.getValue());
    }
    Files.setLastModifiedTime(work.resolve("draft-silent/writer"), FileTime.fromMillis(1000));

    LocalSpark.run(root, TextStage.of("one", 1));

    assertThat(work.toFile().list()).containsExactlyInAnyOrder("draft-alive", "draft-remote");
  }
}
