package dev.kinetic.jobs.submit;

import dev.kinetic.jobs.cli.Failures;
import dev.kinetic.spark.store.Receipt;
import dev.kinetic.spark.store.ShippedFiles;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads spark-submit's standard error line by line. It shows the job's own lines, which bear a
 * mark, and where to follow the application, and finds Kinetic's message in YARN's diagnostics. All
 * else is Spark's log, which is held back. Its errors are shown only if nothing else explains a
 * failure.
 */
final class SubmitLog {
  /** A message in the log may span lines of any form, so only a mark tells ours from it. */
  static final String MARK = "\u001ekinetic\u001e";

  private static final Pattern RECORD =
      Pattern.compile("[\\d/:,. T-]{8,}\\s\\W?(TRACE|DEBUG|INFO|WARN|ERROR)\\b.*");
  private static final Pattern CONTINUATION = Pattern.compile("\\s.*|Caused by: .*|");
  private static final String NO_RESOURCES = "Initial job has not accepted any resources";
  private static final Pattern TRACKING = Pattern.compile("tracking URL: (http\\S+)");
  private static final Pattern MESSAGE_START =
      Pattern.compile("User class threw exception: \\S+: (kinetic: .*)");
  private static final Pattern MESSAGE_END = Pattern.compile("exit code (\\d)");
  private static final int MOST_LINES_HELD = 200;

  private final PrintStream err;
  private final boolean showsEverything;
  private final Deque<String> errors = new ArrayDeque<>();
  private final List<String> message = new ArrayList<>();
  private String level = "";
  private final String master;
  private Optional<Application> application = Optional.empty();
  private boolean ended;
  private boolean starved;
  private boolean tracked;
  private boolean explained;
  private int reportedCode;

  private SubmitLog(PrintStream err, boolean showsEverything, String master) {
    this.master = master;
    this.err = err;
    this.showsEverything = showsEverything;
  }

  /** Any value of KINETIC_LOG but "off" lets all of Spark's log through. */
  static SubmitLog to(PrintStream err, String wantedLevel, String master) {
    return new SubmitLog(err, !wantedLevel.isEmpty() && !wantedLevel.equals("off"), master);
  }

  synchronized void accept(String line) {
    if (ended) {
      return;
    }
    int mark = line.indexOf(MARK);
    if (mark >= 0) {
      String own = line.substring(mark + MARK.length());
      explained |= own.startsWith("kinetic: ");
      ended = own.equals(Failures.RESUMES);
      err.println(asTyped(own));
      return;
    }
    if (showsEverything) {
      err.println(line);
    }
    notice(line);
    Matcher record = RECORD.matcher(line);
    if (record.matches()) {
      level = record.group(1);
    } else if (line.startsWith("Exception in thread")) {
      level = "ERROR";
    } else if (!collectingMessage() && !CONTINUATION.matcher(line).matches()) {
      // The first line of a logged exception is not indented.
      level = line.matches("([a-z0-9]+\\.){2,}[A-Z].*|exit code \\d") ? level : "";
    }
    // What has no level may come from the JVM or from spark-submit's script.
    if (level.equals("ERROR") || level.isEmpty()) {
      errors.add(line);
    }
    if (errors.size() > MOST_LINES_HELD) {
      errors.removeFirst();
    }
  }

  /** What becomes of a job in cluster mode when its submitter goes. */
  synchronized String howToStop() {
    return application
        .map(job -> "The job goes on. To stop it: " + job.stop())
        .orElse("If the cluster has taken the job, it goes on.");
  }

  /** Shows one last line, unless the driver has just said the same. */
  synchronized void endWith(String line) {
    if (!ended) {
      err.println(line);
    }
    ended = true;
  }

  /** Explains a failure, and turns spark-submit's exit code into Kinetic's. */
  synchronized int finish(int code) {
    return code == 0 ? 0 : explain(code, "spark-submit failed with exit code " + code + ".");
  }

  /** The same for a driver on the cluster, which has succeeded only if its receipt says so. */
  synchronized int finish(int code, Optional<Receipt> receipt) {
    if (receipt.isPresent()) {
      receipt.get().message().lines().forEach(line -> err.println(asTyped(line)));
      return receipt.get().exitCode();
    }
    return code != 0
        ? finish(code)
        : explain(
            code,
            "the driver did not confirm its work in the run folder. It has died or"
                + " never started, or it sees another folder than this machine does.");
  }

  private int explain(int code, String lastResort) {
    if (ended) {
      return 1;
    }
    if (!message.isEmpty()) {
      message.forEach(line -> err.println(asTyped(line)));
      return Math.max(1, reportedCode);
    }
    if (!explained) {
      errors.stream().filter(line -> !showsEverything).forEach(err::println);
      err.println(
          "kinetic: " + lastResort + application.map(job -> " See " + job.log() + ".").orElse(""));
    }
    return code == 2 ? 2 : 1;
  }

  private boolean collectingMessage() {
    return !message.isEmpty() && reportedCode == 0;
  }

  private void notice(String line) {
    Optional<Application> submitted = Application.announcedIn(line, master);
    Matcher tracking = TRACKING.matcher(line);
    Matcher start = MESSAGE_START.matcher(line);
    Matcher end = MESSAGE_END.matcher(line);
    if (collectingMessage()) {
      if (end.matches()) {
        reportedCode = Integer.parseInt(end.group(1));
      } else if (message.size() < MOST_LINES_HELD) {
        message.add(line);
      }
    } else if (message.isEmpty() && start.find()) {
      message.add(start.group(1));
    } else if (application.isEmpty() && submitted.isPresent()) {
      application = submitted;
      err.println("Submitted " + submitted.get().id());
    } else if (!starved && line.contains(NO_RESOURCES)) {
      starved = true;
      err.println(
          "Waiting for executors. Check that a node has room for spark.executor.memory and"
              + " spark.executor.cores.");
    } else if (!tracked && tracking.find()) {
      tracked = true;
      err.println("Follow it at " + tracking.group(1));
    }
  }

  private static String asTyped(String line) {
    return line.replace(ShippedFiles.PREFIX + "/", "/");
  }
}
