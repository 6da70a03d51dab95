package dev.kinetic.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.cli.Kinetic;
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
import org.apache.commons.io.FileUtils;

/** Hands a command to the user's spark-submit. The launcher starts this for any cluster. */
public final class Submit {
  private final Installation site;
  private final PrintStream out;
  private final PrintStream err;

  Submit(Installation site, PrintStream out, PrintStream err) {
    this.site = site;
    this.out = out;
    this.err = err;
  }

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
      if (!request.runsStages()) {
        return runHere(request, args);
      }
      Submission submission = new Submission(request, site);
      if (submission.writesToLocalDisk()) {
        err.println(
            ("warning: " + submission.out() + " is a local path, which every node must share.")
                + " For HDFS, give --out hdfs://...");
      }
      if (request.has("--dry-run")) {
        out.println(Submission.quoted(submission.line(site.cache())));
        return 0;
      }
      int code = submit(submission);
      if (code == 0 && submission.isClusterMode()) {
        showResults(request, submission.out());
      }
      return code;
    } catch (InputException e) {
      err.println("kinetic: " + e.getMessage());
      return 2;
    }
  }

  /** {@code check} needs no cluster, but sizes the run by the settings that a submission gets. */
  private int runHere(Request request, String[] args) {
    List<String> arguments = new ArrayList<>(List.of(args));
    Submission.settings(request, site)
        .forEach((key, value) -> arguments.add(1, "--conf=" + key + "=" + value));
    return Kinetic.run(out, err, arguments.toArray(String[]::new));
  }

  private int submit(Submission submission) throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory("kinetic-");
    SubmitLog log = SubmitLog.to(err, site.variable("KINETIC_LOG"));
    try {
      Process process = start(submission.line(scratch));
      Thread onInterrupt = new Thread(() -> abandon(process, submission, log, scratch));
      Runtime.getRuntime().addShutdownHook(onInterrupt);
      try (BufferedReader lines = process.errorReader(UTF_8)) {
        lines.lines().forEach(log::accept);
      }
      int code = process.waitFor();
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
      return log.finish(code);
    } catch (IllegalStateException | UncheckedIOException e) {
      return 1; // A signal is ending this JVM, and has closed the pipe.
    } finally {
      FileUtils.deleteQuietly(scratch.toFile());
    }
  }

  private Process start(List<String> line) {
    try {
      return new ProcessBuilder(line).redirectOutput(Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new InputException(
          "cannot start " + line.get(0) + ". Set SPARK_HOME to the cluster's Spark 3.5.", e);
    }
  }

  private void abandon(Process process, Submission submission, SubmitLog log, Path scratch) {
    process.destroy();
    FileUtils.deleteQuietly(scratch.toFile());
    if (submission.isClusterMode() && !log.application().isEmpty()) {
      err.println("The job goes on. To stop it: yarn application -kill " + log.application());
    }
  }

  /** What a driver in cluster mode prints stays in YARN's logs. */
  private void showResults(Request request, String folder) {
    if (Kinetic.run(out, err, "summary", "--", folder) != 0) {
      err.println("warning: the job succeeded, but its results cannot be read from here");
    }
    boolean hasReport = List.of("run", "report", "sweep").contains(request.command());
    out.println("\n" + folder + (hasReport ? "/report.html" : ""));
  }
}
