package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.FlakyFileSystem;
import dev.kinetic.spark.FlakyFileSystem.Operation;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.StorageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CompositeCrcFileChecksum;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.util.DataChecksum;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The import on file systems that fail, or that keep checksums as HDFS does. */
class ImportStorageTest extends ImportFixture {
  private static final String TEXT = "x,y,vx,vy\n1,2,3,4\n5,6,7,8\n";

  @AfterEach
  void mend() {
    FlakyFileSystem.mend();
  }

  @ParameterizedTest
  @CsvSource({
    "READ, r_table.txt",
    "READ, uuid.parquet",
    "CREATE, r_table.txt",
    "RENAME, r_table.txt"
  })
  void aTaskThatMeetsAPassingFaultIsRetried(Operation failing, String name) throws Exception {
    AtomicBoolean first = new AtomicBoolean(true);
    FlakyFileSystem.failWhen(
        (operation, path) ->
            operation == failing && TaskContext.get() != null && first.getAndSet(false));
    RunFolder run = RunFolder.open("flaky:" + folder, FlakyFileSystem.configuration());
    run(run, "flaky:" + sample(name));
    assertThat(FlakyFileSystem.mend()).isEqualTo(1);
    assertThat(rows(StoredPopulation.open(run, shape))).hasSize(24).endsWith(0.545, -0.505);
  }

  @ParameterizedTest
  @ValueSource(strings = {"r_table.txt", "uuid.parquet"})
  void aLastingFaultIsTheStoragesAndNamesTheFile(String name) throws Exception {
    String file = "flaky:" + sample(name);
    FlakyFileSystem.failWhen(
        (operation, path) -> operation == Operation.READ && TaskContext.get() != null);
    RunFolder run = RunFolder.open(folder.toString(), FlakyFileSystem.configuration());
    assertThatThrownBy(() -> run(run, file))
        .satisfies(
            failure ->
                assertThat(StorageException.behind(failure).orElseThrow())
                    .hasMessageContainingAll(name, FlakyFileSystem.FAULT));
  }

  @Test
  void theSameBytesHaveOneFingerprintAndAreReadOnceWhereChecksumsAreKept() throws IOException {
    Path file = write("a.csv", TEXT);
    RunFolder run = withChecksums();
    String onDisk = fingerprint(run, file);
    assertThat(onDisk).isEqualTo(hashOfOneFile(TEXT.length(), Files.readAllBytes(file)));
    run(run, "flaky:" + file);

    ImportPopulation again = stage(run, "flaky:" + file);
    FlakyFileSystem.failWhen((operation, path) -> operation == Operation.READ);
    assertThat(again.settings().values()).containsEntry(Fingerprint.KEY, onDisk);
    FlakyFileSystem.mend();
    write("a.csv", TEXT.replace('8', '9'));
    assertThat(fingerprint(run, "flaky:" + file)).isNotEqualTo(onDisk);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/stages/0123"})
  void aPopulationThatRelease1KnewByItsChecksumsStaysUpToDate(String within) throws IOException {
    Path file = write("a.csv", TEXT);
    String old = hashOfOneFile(TEXT.length(), Checksummed.of(TEXT).getBytes());
    RunFolder holder = LocalSpark.folder(Path.of(folder + "/run" + within));
    ResolvedKeys settings = new ResolvedKeys(Map.of(Fingerprint.KEY, old));
    try (Draft draft = holder.draft(holder.recipe(StoredPopulation.OUTPUT, settings, List.of()))) {
      draft.publish(other -> false);
    }
    assertThat(fingerprint(withChecksums(), "flaky:" + file)).isEqualTo(old);
  }

  @Test
  void aFoldersNameCountsOnlyWhereItGivesAnAgentsValue() throws IOException {
    shape = new Shape(1, 1);
    RunFolder run = LocalSpark.folder(folder.resolve("run"));
    List<String> prints = new ArrayList<>();
    for (String part : List.of("id=1", "id=2", "site=1", "site=2")) {
      write("in" + prints.size() + "/" + part + "/a.csv", "x\n1\n");
      prints.add(fingerprint(run, folder.resolve("in" + prints.size())));
    }
    assertThat(prints.subList(0, 3)).doesNotHaveDuplicates();
    assertThat(prints.get(3)).isEqualTo(prints.get(2));
  }

  /** As release 1.0.0 defined it: 16 bytes of the SHA-256 of the length and then the content. */
  private static String hashOfOneFile(long length, byte[] content) {
    byte[] all = ByteBuffer.allocate(8 + content.length).putLong(length).put(content).array();
    return '"' + DigestUtils.sha256Hex(all).substring(0, 32) + '"';
  }

  private String fingerprint(RunFolder run, Object file) {
    return stage(run, file).settings().values().get(Fingerprint.KEY);
  }

  private RunFolder withChecksums() {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.flaky.impl", Checksummed.class.getName());
    hadoop.setBoolean("fs.flaky.impl.disable.cache", true);
    return RunFolder.open(folder + "/run", hadoop);
  }

  private void run(RunFolder run, String file) {
    StageContext context = new StageContext(run, LocalSpark::session, Progress.silent());
    new StageRunner(context, StageRunner.OnChange.REFUSE).run(stage(run, file));
  }

  public static final class Checksummed extends FilterFileSystem {
    public Checksummed() {
      super(new FlakyFileSystem());
    }

    static FileChecksum of(String text) {
      return new CompositeCrcFileChecksum(text.hashCode(), DataChecksum.Type.CRC32C, 512);
    }

    @Override
    public FileChecksum getFileChecksum(org.apache.hadoop.fs.Path file) throws IOException {
      return of(Files.readString(Path.of(file.toUri().getPath())));
    }
  }
}
