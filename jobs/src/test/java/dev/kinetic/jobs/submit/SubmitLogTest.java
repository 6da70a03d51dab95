package dev.kinetic.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

/** The samples have the form of Spark 3.5's default log, and » stands for the job's mark. */
class SubmitLogTest {
  private final ByteArrayOutputStream shown = new ByteArrayOutputStream();

  private int read(int exitCode, String text) {
    SubmitLog log = SubmitLog.to(new PrintStream(shown, true, UTF_8), "", "yarn");
    text.replace("» ", SubmitLog.MARK).lines().forEach(log::accept);
    return log.finish(exitCode);
  }

  @Test
  void aDriversMessageIsShownOnceAndSetsTheExitCode() {
    String log =
        """
        26/01/01 10:00:00 INFO YarnClientImpl: Submitted application application_1_0002
        26/01/01 10:00:09 INFO Client:\s
        \t diagnostics: User class threw exception: a.b.Reported: kinetic: shipped:/a.conf differs:
          seed was 1, is now 2
        Give --overwrite.
        exit code 2

        \t tracking URL: http://localhost:8088/proxy/application_1_0002/
        26/01/01 10:00:09 ERROR Client: Application diagnostics message: User class threw exception: a.b.Reported: kinetic: shipped:/a.conf differs:
          seed was 1, is now 2
        Give --overwrite.
        exit code 2

        Exception in thread "main" org.apache.spark.SparkException: finished with failed status
        \tat org.apache.spark.deploy.yarn.Client.run(Client.scala:1)
        """;
    assertThat(read(1, log)).isEqualTo(2);
    assertThat(shown.toString(UTF_8))
        .isEqualTo(
            """
            Submitted application_1_0002
            Follow it at http://localhost:8088/proxy/application_1_0002/
            kinetic: /a.conf differs:
              seed was 1, is now 2
            Give --overwrite.
            """);
  }

  @Test
  void aDriverInClientModeSpeaksForItself() {
    String log =
        """
        26/01/01 10:00:00 WARN TaskSetManager: Lost task 0.0
        java.io.IOException: gone
        \tat a.B.c(B.java:1)
        )
        26/01/01 10:00:00 INFO DAGScheduler: ResultStage 9 failed due to Job aborted

        Driver stacktrace:
        {"level":"INFO","msg":"a record in a site's own form"}
        » samples: started
        » kinetic: it differs:
        »   seed was 1, is now 2
        26/01/01 10:00:01 INFO ShutdownHookManager: Shutdown hook called
        """;
    assertThat(read(2, log)).isEqualTo(2);
    assertThat(shown.toString(UTF_8))
        .isEqualTo("samples: started\nkinetic: it differs:\n  seed was 1, is now 2\n");
  }

  @Test
  void anyOtherFailureShowsSparksErrors() {
    String log =
        """
        26/01/01 10:00:00 INFO Client: Verifying our application
        Exception in thread "main" java.lang.IllegalArgumentException: above the max threshold
        \tat org.apache.spark.deploy.yarn.Client.verifyClusterResources(Client.scala:1)
        """;
    assertThat(read(1, log)).isEqualTo(1);
    assertThat(shown.toString(UTF_8))
        .contains("above the max threshold", "spark-submit failed with exit code 1")
        .doesNotContain("Verifying");
  }
}
