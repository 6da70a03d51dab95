package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Failures that are not the user's. The messages are those that the JVM and Spark really give. */
class FailuresTest {
  private static final String FULL_DISK =
      "--conf=spark.hadoop.fs.full.impl=" + Full.class.getName();

  /** The local disk as {@code full:}, with no room for a new file. */
  public static final class Full extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("full:///");
    }

    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path file,
        boolean replace,
        int buffer,
        short copies,
        long block,
        Progressable progress)
        throws IOException {
      throw new IOException("No space left on device");
    }
  }

  private static String explained(Throwable fault) {
    Failures.Explanation explanation = Failures.explain(fault, "the scratch is full");
    assertThat(explanation.exitCode()).isEqualTo(1);
    return explanation.message();
  }

  @Test
  void aFullRunFolderExitsWithOneAndIsNamed(@TempDir Path folder) throws IOException {
    Path scenario = Files.writeString(folder.resolve("a.conf"), "model.name = sznajd");
    String out = "full:" + folder.resolve("out");
    Outcome outcome = kinetic("simulate", scenario, "--out", out, FULL_DISK);
    assertThat(outcome.code()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err())
        .endsWith("kinetic: cannot write in " + out + ": No space left on device\n");
    assertThat(System.getProperty("spark.hadoop.fs.full.impl")).isNull();
  }

  @Test
  void anyOtherFullDiskIsTheScratchDisk() {
    IOException full = new IOException("No space left on device");
    assertThat(explained(full)).isEqualTo("the scratch is full");
    String lost = "Lost task 0.3 in stage 2.0 (TID 9) (node7 executor 4): " + full;
    assertThat(explained(new SparkException(lost, full)))
        .isEqualTo("on node7, the scratch is full");
  }

  @Test
  void anUnsuitableMachineGetsOneLine() {
    assertThat(explained(new UnsupportedOperationException("getSubject is not supported")))
        .hasLineCount(1)
        .contains("Java 17 to 21");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "libjnind4jcpu.so: /lib64/libm.so.6: version `GLIBC_2.27' not found | needs glibc 2.27",
        "libjnind4jcpu.so: libgomp.so.1: cannot open shared object file     | install libgomp.so.1",
        "Could not find jnind4jcpu in class, module, and library paths.     | needs the platform"
      })
  void nativesThatDoNotLoadGetOneLineWithTheWayOn(String linker, String advice) {
    Throwable link = new UnsatisfiedLinkError("no jnind4jcpu in java.library.path");
    link.initCause(new UnsatisfiedLinkError(linker));
    link.setStackTrace(
        new StackTraceElement[] {
          new StackTraceElement("org.bytedeco.javacpp.Loader", "loadLibrary", "Loader.java", 1)
        });
    assertThat(explained(new ExceptionInInitializerError(link)))
        .hasLineCount(1)
        .contains(advice, "--set networks.NAME=null");
  }

  @Test
  void aTasksFaultIsFoundInTheTextOfAJobWithNoExecutorLeft() {
    String aborted =
        """
        Job aborted due to stage failure:\s
        Aborting TaskSet 0.0 because task 1 (partition 1)
        cannot run anywhere due to node and executor excludeOnFailure.
        Most recent failure:
        Lost task 1.0 in stage 0.0 (TID 1) (node7 executor 0): dev.kinetic.core.InputException: a is damaged
        \tat a.B.c(B.java:1)
        """;
    assertThat(Failures.explain(new SparkException(aborted), ""))
        .isEqualTo(new Failures.Explanation(2, "a is damaged"));
    String lost = "Job aborted due to stage failure: ExecutorLostFailure\nDriver stacktrace:";
    assertThat(explained(new SparkException(lost))).hasLineCount(1).contains("ExecutorLostFailure");
  }

  @Test
  void aFaultOfOurOwnKeepsItsStackTrace() {
    assertThat(explained(new IllegalStateException("a bug"))).contains("a bug", "\tat ");
  }
}
