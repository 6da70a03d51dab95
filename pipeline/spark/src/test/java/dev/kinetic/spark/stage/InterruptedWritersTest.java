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
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;

class InterruptedWritersTest extends FolderFixture {
  @Test
  void aWriterThatDiesAtAnyMomentLosesNothingAndTheSameCommandGoesOn() throws IOException {
    Configuration hadoop = new Configuration();
    hadoop.setClass("fs.dying.impl", DyingFileSystem.class, FileSystem.class);
    int moments = 0;
    do {
      Path run = root.resolveSibling("run" + moments);
      RunFolder healthy = RunFolder.open(run.toString(), hadoop);
      runner(healthy, OnChange.REFUSE).run(TextStage.of("one", 1));
      Files.writeString(run.resolve("one/notes.txt"), "mine");

      DyingFileSystem.CHANGES_LEFT.set(moments++);
      try {
        runner(RunFolder.open("dying:" + run, hadoop), OnChange.OVERWRITE)
            .run(TextStage.of("one", 2));
      } catch (StorageException e) {
        assertThat(e).hasMessageContainingAll("cannot write", "No space left on device");
      }

      assertThat(healthy.outputs()).containsExactly("one");
      int survivor = Integer.parseInt(healthy.require("one").settings().values().get("value"));
      assertThat(contents(run.resolve("one"))).containsAllEntriesOf(written(survivor));

      runner(healthy, OnChange.OVERWRITE).run(TextStage.of("one", 2));
      assertThat(contents(run.resolve("one")))
          .hasSize(4)
          .containsAllEntriesOf(written(2))
          .containsEntry("notes.txt", "mine");
    } while (DyingFileSystem.CHANGES_LEFT.get() < 0);
    assertThat(moments).isGreaterThan(20);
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
