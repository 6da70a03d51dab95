package dev.kinetic.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.cli.Failures;
import dev.kinetic.jobs.cli.Kinetic;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.stage.HadoopSettings;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.Receipt;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.StorageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;

/** Hands a command to the user's spark-submit. The launcher starts this for any cluster. */
public record Submit(Installation site, PrintStream out, PrintStream err) {

  public static void main(String[] args) throws IOException, InterruptedException {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    PrintStream err = new PrintStream(System.err, true, UTF_8);
    System.exit(new Submit(Installation.fromLauncher(), out, err).run(args));
  }

  int run(String... args) throws IOException, InterruptedException {
    Optional<Request> parsed = Request.parse(args);
    if (parsed.isEmpty()) {
      return Kinetic.run(out, err, args);
    }
    Request request = parsed.get();
    try {
      SparkSetup setup = new SparkSetup(request, site);
      try (HadoopSettings unused = HadoopSettings.apply(setup.all())) {
        return request.runsStages() ? submit(request, setup) : runHere(setup, args);
      }
    } catch (InputException | StorageException e) {
      err.println("kinetic: " + e.getMessage());
      return e instanceof InputException ? 2 : 1;
    }
  }

  /** {@code check} needs no cluster, but sizes the run by the settings that a submission gets. */
  private int runHere(SparkSetup setup, String[] args) {
    List<String> arguments = new ArrayList<>(List.of(args));
    setup.passed().forEach((key, value) -> arguments.add(1, "--conf=" + key + "=" + value));
    return Kinetic.run(out, err, arguments.toArray(String[]::new));
  }

  private int submit(Request request, SparkSetup setup) throws IOException, InterruptedException {
    Submission submission = new Submission(request, site, setup);
    submission.warnings().forEach(warning -> err.println("warning: " + warning));
    if (request.has("--dry-run")) {
      out.println(Submission.quoted(submission.line(site.cache(), Optional.empty())));
      return 0;
    }
    SubmitLog log = SubmitLog.to(err, site.variable("KINETIC_LOG"), setup.master());
    if (!setup.isClusterMode()) {
      return log.finish(
          sparkSubmit(submission, Optional.of(Job.MARK_LINES), log, () -> Failures.RESUMES));
    }
    Supplier<String> goesOn = () -> "kinetic: interrupted. " + log.howToStop();
    if (!setup.waits()) {
      int code = log.finish(sparkSubmit(submission, Optional.empty(), log, goesOn));
      if (code == 0) {
        err.println(
            "Not waiting for the job, which may yet fail. It writes to " + submission.out());
      }
      return code;
    }
    RunFolder folder = RunFolder.open(submission.out(), SparkSessions.hadoopConfiguration());
    var place = Receipt.newPlace(folder);
    int status = sparkSubmit(submission, Optional.of(Job.RECEIPT + place), log, goesOn);
    int code = log.finish(status, Receipt.collect(folder.storage(), place));
    if (code == 0) {
      showResults(request, submission.out());
    }
    return code;
  }

  /** Runs spark-submit to its end, and returns its own exit code. */
  private int sparkSubmit(
      Submission submission, Optional<String> reporting, SubmitLog log, Supplier<String> farewell)
      throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("kinetic-");
    try {
      Process process = start(submission.line(scratch, reporting));
      Thread onSignal =
          new Thread(
              () -> {
                log.endWith(farewell.get());
                process.destroy();
                FileUtils.deleteQuietly(scratch.toFile());
              });
      Runtime.getRuntime().addShutdownHook(onSignal);
      try (BufferedReader lines = process.errorReader(UTF_8)) {
        lines.lines().forEach(log::accept);
      }
      int code = process.waitFor();
      Runtime.getRuntime().removeShutdownHook(onSignal);
      return code;
    } catch (IllegalStateException | UncheckedIOException e) {
      // A signal is ending this JVM, and has closed the pipe.
      log.endWith(farewell.get());
      return 1;
    } finally {
      FileUtils.deleteQuietly(scratch.toFile());
    }
  }

  private Process start(List<String> line) {
    try {
      return new ProcessBuilder(line).redirectOutput(Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new InputException(
          "cannot start " + line.get(0) + ". Set SPARK_HOME to the cluster's Spark 3.5 or 4.", e);
    }
  }

  /** What a driver in cluster mode prints stays in the cluster's logs. */
  private void showResults(Request request, String folder) {
    Kinetic.run(out, err, "summary", "--", folder);
    boolean hasReport = List.of("run", "report", "sweep", "calibrate").contains(request.command());
    out.println("\n" + folder + (hasReport ? "/report.html" : ""));
    if (request.command().equals("calibrate")) {
      out.println(folder + "/" + CalibrationSettings.FITTED_PATH);
    }
  }
}
