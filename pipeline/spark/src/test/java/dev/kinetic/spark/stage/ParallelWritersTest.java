package dev.kinetic.spark.stage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.InputException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;
import org.junit.jupiter.api.RepeatedTest;

class ParallelWritersTest extends FolderFixture {
  private static final int WRITERS = 4;
  private static final int RACES = 15;

  /** Lets all writers publish at the same moment, and returns the values of those not refused. */
  private static List<Integer> race(StageRunner runner, IntFunction<TextStage> stages)
      throws Exception {
    Phaser allWritten = new Phaser(WRITERS);
    List<Callable<List<Integer>>> writers = new ArrayList<>();
    for (int i = 0; i < WRITERS; i++) {
      TextStage stage = stages.apply(i).doing(draft -> allWritten.arriveAndAwaitAdvance());
      writers.add(
          () -> {
            try {
              runner.run(stage);
              return List.of(stage.value());
            } catch (InputException e) {
              assertThat(e).hasMessageContaining("--overwrite");
              return List.of();
            } finally {
              allWritten.forceTermination();
            }
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(WRITERS);
    try {
      List<Integer> succeeded = new ArrayList<>();
      for (Future<List<Integer>> writer : threads.invokeAll(writers)) {
        succeeded.addAll(writer.get());
      }
      return succeeded;
    } finally {
      threads.shutdown();
    }
  }

  @RepeatedTest(RACES)
  void writersOfDifferentOutputsAllSucceed() throws Exception {
    assertThat(race(refusing, i -> TextStage.of("group/" + i, i))).hasSize(WRITERS);
    for (int i = 0; i < WRITERS; i++) {
      assertThat(contents(root.resolve("group/" + i))).isEqualTo(written(i));
    }
  }

  @RepeatedTest(RACES)
  void twinsAllSucceed() throws Exception {
    assertThat(race(refusing, i -> TextStage.of("one", 1))).hasSize(WRITERS);
    assertThat(contents(root.resolve("one"))).isEqualTo(written(1));
  }

  @RepeatedTest(RACES)
  void ofRivalsOneWinsAndTheRestAreRefused() throws Exception {
    List<Integer> winners = race(refusing, i -> TextStage.of("one", i));
    assertThat(winners).hasSize(1);
    assertThat(contents(root.resolve("one"))).isEqualTo(written(winners.get(0)));
  }

  @RepeatedTest(RACES)
  void overwritingRivalsLeaveOneWholeOutputAndTheUsersFile() throws Exception {
    refusing.run(TextStage.of("one", 9));
    Files.writeString(root.resolve("one/notes.txt"), "mine");
    assertThat(race(overwriting, i -> TextStage.of("one", i))).hasSize(WRITERS);
    int last = Integer.parseInt(folder.require("one").settings().values().get("value"));
    assertThat(last).isLessThan(WRITERS);
    assertThat(contents(root.resolve("one")))
        .hasSize(4)
        .containsAllEntriesOf(written(last))
        .containsEntry("notes.txt", "mine");
  }
}
