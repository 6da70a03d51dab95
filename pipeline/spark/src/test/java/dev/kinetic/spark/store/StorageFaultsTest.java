package dev.kinetic.spark.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.FlakyFileSystem;
import dev.kinetic.spark.FlakyFileSystem.Operation;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A passing fault is retried and never taken for damage, and damage never for a passing fault. */
class StorageFaultsTest {
  @TempDir Path directory;
  private RunFolder flaky;

  @BeforeEach
  void open() {
    flaky = RunFolder.open("flaky:" + directory.resolve("run"), FlakyFileSystem.configuration());
  }

  @AfterEach
  void mend() {
    FlakyFileSystem.mend();
  }

  private void writeTable() {
    writeTable(flaky.storage(), flaky.path("table/part.parquet"), 7);
  }

  private static void writeTable(Storage storage, org.apache.hadoop.fs.Path file, long id) {
    Tables.write(
        storage, file, Column.list().longs("id").build(), rows -> rows.putLong(id).endRow());
  }

  private void readTable() {
    try (TableReader table = Tables.read(flaky.storage(), flaky.path("table"))) {
      assertThat(table.next()).isTrue();
      assertThat(table.getLong(0)).isEqualTo(7);
    }
  }

  private void generate() {
    StageContext context = new StageContext(flaky, LocalSpark::session, Progress.silent());
    new StageRunner(context, StageRunner.OnChange.REFUSE)
        .run(new Generate(new SmallScenario().build()));
  }

  @Test
  void aFaultAtAnyMomentOfWritingOrReadingIsAStorageFaultThatNamesThePath() {
    int moment = 0;
    do {
      AtomicInteger left = new AtomicInteger(moment++);
      FlakyFileSystem.failWhen((operation, path) -> left.getAndDecrement() == 0);
      try {
        writeTable();
        readTable();
      } catch (StorageException e) {
        assertThat(e).hasMessageContainingAll("run/table", FlakyFileSystem.FAULT);
      }
    } while (FlakyFileSystem.mend() > 0);
    assertThat(moment).isGreaterThan(6);
  }

  @Test
  void aFileThatIsCutOrChangedAnywhereIsNeverAStorageFault() throws IOException {
    writeTable();
    Path file = directory.resolve("run/table/part.parquet");
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at += 3) {
      Files.write(file, Arrays.copyOf(whole, at));
      assertThatThrownBy(this::readTable).isInstanceOf(InputException.class);
      byte[] changed = whole.clone();
      changed[at] ^= 1;
      Files.write(file, changed);
      // Some bytes, such as the writer's name, do not matter.
      assertThat(catchThrowable(this::readTable) instanceof StorageException).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CREATE", "RENAME"})
  void sparkRetriesATaskThatMeetsAFault(Operation failing) {
    FlakyFileSystem.failWhen(
        (operation, path) ->
            operation == failing
                && TaskContext.get() != null
                && TaskContext.get().attemptNumber() == 0);
    generate();
    assertThat(FlakyFileSystem.mend()).isPositive();
    LocalSpark.run(directory.resolve("calm"), new Generate(new SmallScenario().build()));
    assertThat(TableFiles.hashes(directory.resolve("run/samples")))
        .isEqualTo(TableFiles.hashes(directory.resolve("calm/samples")));
  }

  @Test
  void anOutageThatOutlastsTheRetriesReachesTheDriverAsWhatItIs() {
    FlakyFileSystem.failWhen((operation, path) -> TaskContext.get() != null);
    assertThat(StorageException.behind(catchThrowable(this::generate))).isPresent();
    FlakyFileSystem.mend();
    assertThat(flaky.outputs()).isEmpty();
    generate();
    assertThat(flaky.outputs()).containsExactly("samples");
  }

  @Test
  void aPartThatATaskWroteAndTheDriverLacksStopsThePublication() {
    FlakyFileSystem.failWhen(
        (operation, path) -> {
          if (operation == Operation.LIST && path.getName().equals("files")) {
            FileUtils.deleteQuietly(new File(path.toUri().getPath(), "test-000000.parquet"));
          }
          return false;
        });
    assertThatThrownBy(this::generate)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("1 of the files that tasks wrote", "test-000000.parquet");
    assertThat(flaky.outputs()).isEmpty();
  }

  @Test
  void aPartThatIsLostAsItMovesIsFoundAfterwards() {
    FlakyFileSystem.failWhen(
        (operation, path) -> {
          if (operation == Operation.RENAME && path.toString().endsWith("samples/_manifest.json")) {
            FileUtils.deleteQuietly(directory.resolve("run/samples/test-000000.parquet").toFile());
          }
          return false;
        });
    assertThatThrownBy(this::generate)
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("did not arrive whole", "test-000000.parquet is missing");
  }

  @Test
  void aSecondAttemptThatIsStoppedAtAnyMomentLeavesTheWinnersFile() {
    writeTable();
    Storage storage = flaky.storage();
    var file = flaky.path("table/part.parquet");
    int moment = 0;
    int faults;
    do {
      AtomicInteger left = new AtomicInteger(moment++);
      FlakyFileSystem.failWhen((operation, path) -> left.getAndDecrement() <= 0);
      Throwable stopped =
          catchThrowable(
              () ->
                  LocalSpark.context(directory)
                      .javaSpark()
                      .parallelize(List.of(7L), 1)
                      .foreach(id -> writeTable(storage, file, id)));
      faults = FlakyFileSystem.mend();
      assertThat(stopped != null).isEqualTo(faults > 0);
      readTable();
    } while (faults > 0);
    assertThat(moment).isGreaterThan(1);
  }

  @Test
  void aMissingConnectorIsNamed() {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.other.impl", "org.example.OtherFileSystem");
    assertThatThrownBy(() -> RunFolder.open("other:/run", hadoop))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("--jars", "OtherFileSystem");
  }

  /** Java reports every failure to open a local file by this one class. */
  @ParameterizedTest
  @CsvSource({
    "No such file or directory, false",
    "Permission denied, false",
    "Is a directory, false",
    "Too many open files, true",
    "Input/output error, true",
    "Stale file handle, true"
  })
  void aLocalFileThatDoesNotOpenIsJudgedByTheCause(String cause, boolean passes) {
    assertThat(Faults.cannotRead("a", new FileNotFoundException("/a (" + cause + ")")))
        .isInstanceOf(passes ? StorageException.class : InputException.class);
  }

  @Test
  void workThatCannotFitIsRefusedWithTheDisk() {
    RunFolder local = LocalSpark.folder(directory.resolve("not/yet"));
    long capacity = directory.toFile().getTotalSpace();
    Disks.requireRoom(local.storage(), local.root(), 1, "the rows");
    assertThatThrownBy(() -> Disks.requireRoom(local.storage(), local.root(), capacity, "the rows"))
        .isInstanceOf(StorageException.class)
        .hasMessageContainingAll("the rows need", "the disk of " + local);
    assertThatThrownBy(() -> Disks.requireRoom(local.storage(), local.root(), 2 * capacity, "they"))
        .isInstanceOf(InputException.class);
  }
}
