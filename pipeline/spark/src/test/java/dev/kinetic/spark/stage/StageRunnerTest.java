package dev.kinetic.spark.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class StageRunnerTest extends FolderFixture {
  @Test
  void aMatchingOutputIsSkippedEvenWithOverwrite() throws IOException {
    Manifest first = refusing.run(TextStage.of("group/one", 1).doing(d -> d.warn("careful")));
    Manifest second = overwriting.run(TextStage.of("group/one", 1).doing(d -> fail("ran again")));
    assertThat(second).isEqualTo(first);
    assertThat(second.warnings()).containsExactly("careful");
    assertThat(folder.outputs()).containsExactly("group/one");
    assertThat(contents(root.resolve("group/one"))).isEqualTo(written(1));
    assertThat(root.resolve("_work")).doesNotExist();
  }

  @Test
  void changedSettingsAreRefusedByKeyBeforeAnyStageRuns() {
    refusing.run(TextStage.of("two", 1));
    assertThatThrownBy(
            () -> refusing.runAll(List.of(TextStage.of("one", 1), TextStage.of("two", 2))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("value was 1, is now 2", "--overwrite");
    assertThat(folder.outputs()).containsExactly("two");
  }

  @Test
  void overwritingKeepsEveryFileOfTheUsers() throws IOException {
    refusing.run(TextStage.of("one", 1));
    Path output = root.resolve("one");
    Path elsewhere = Files.createDirectory(root.resolveSibling("elsewhere"));
    Files.writeString(elsewhere.resolve("data"), "linked");
    Files.createSymbolicLink(output.resolve("link"), elsewhere);
    Files.writeString(output.resolve("inner/notes 12:00.txt"), "mine");
    Files.writeString(output.resolve("only-2.txt"), "also mine");

    overwriting.run(TextStage.of("one", 2));

    assertThat(contents(output))
        .hasSize(5)
        .containsAllEntriesOf(written(2))
        .containsEntry("inner/notes 12:00.txt", "mine")
        .containsEntry("_only-2.txt.kept1", "also mine");
    assertThat(output.resolve("link/data")).hasContent("linked");
    assertThat(root.resolve("_work")).doesNotExist();
  }

  @Test
  void overwritingKeepsALinkWhoseTargetIsGone() throws IOException {
    refusing.run(TextStage.of("one", 1));
    Files.createSymbolicLink(root.resolve("one/link"), Path.of("../unmounted"));
    overwriting.run(TextStage.of("one", 2));
    assertThat(root.resolve("one/link")).isSymbolicLink();
  }

  @Test
  void tablesWithoutAManifestAreNeverDeleted() throws IOException {
    Path table = Files.createDirectories(root.resolve("one")).resolve("mine.parquet");
    Files.writeString(table, "mine");
    assertThatThrownBy(() -> overwriting.run(TextStage.of("one", 1)))
        .hasMessageContaining("holds mine.parquet but no manifest");
    assertThat(table).hasContent("mine");
  }

  @Test
  void aChangedInputMakesItsDependantStale() {
    refusing.runAll(List.of(TextStage.of("one", 1), TextStage.of("two", 1, "one")));
    overwriting.run(TextStage.of("one", 2));
    assertThat(folder.changedInputs(folder.require("two"))).containsExactly("one");
    assertThatThrownBy(() -> refusing.run(TextStage.of("two", 1, "one")))
        .hasMessageContaining("its input one has changed");
    assertThat(folder.changedInputs(overwriting.run(TextStage.of("two", 1, "one")))).isEmpty();
  }

  @Test
  void anInputReplacedWhileItIsReadStopsThePublication() {
    refusing.run(TextStage.of("one", 1));
    Stage reader =
        TextStage.of("two", 1, "one").doing(d -> overwriting.run(TextStage.of("one", 2)));
    assertThatThrownBy(() -> refusing.run(reader)).hasMessageContaining("one was replaced");
    assertThat(folder.outputs()).containsExactly("one");
  }

  @Test
  void aMissingFileIsNamedAndOverwriteMendsIt() throws IOException {
    refusing.run(TextStage.of("one", 1));
    Files.delete(root.resolve("one/inner/b.txt"));
    assertThatThrownBy(() -> folder.require("one")).hasMessageContaining("inner/b.txt is missing");
    assertThatThrownBy(() -> refusing.run(TextStage.of("one", 1)))
        .hasMessageContaining("inner/b.txt is missing");
    overwriting.run(TextStage.of("one", 1));
    assertThat(contents(root.resolve("one"))).isEqualTo(written(1));
  }

  @Test
  void aNewerFormatIsRefusedByNameEvenWithOverwrite() throws IOException {
    Path manifest = Files.createDirectories(root.resolve("one")).resolve("_manifest.json");
    Files.writeString(manifest, "{\"format\": 4, \"product\": \"9.1\"}");
    assertThatThrownBy(() -> overwriting.run(TextStage.of("one", 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("one is in format version 4, written by Kinetic 9.1");
    Files.writeString(manifest, "{\"format\": 1, ");
    assertThatThrownBy(() -> folder.manifest("one")).hasMessageContaining("is damaged");
  }

  @Test
  void anUnwritablePathIsRefusedBeforeTheStageWorks() throws IOException {
    Files.writeString(root, "a file");
    StageRunner runner = runner(LocalSpark.folder(root.resolve("below")), OnChange.REFUSE);
    assertThatThrownBy(() -> runner.run(TextStage.of("one", 1).doing(d -> fail("ran"))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot write in " + root.resolve("below"));
  }

  @Test
  void aBorrowedOutputIsReadFromItsOwner() {
    Manifest owned = refusing.run(TextStage.of("one", 1));
    RunFolder borrower = LocalSpark.folder(root.resolveSibling("other")).borrowing("one", folder);
    Manifest own = runner(borrower, OnChange.REFUSE).run(TextStage.of("two", 1, "one"));
    assertThat(own.inputs()).containsEntry("one", owned.fingerprint());
    assertThat(borrower.outputs()).containsExactly("one", "two");
    assertThat(folder.outputs()).containsExactly("one");
  }
}
