package dev.kinetic.jobs.submit;

import dev.kinetic.spark.store.ShippedFiles;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads spark-submit's standard error line by line. It shows the job's own lines and where to
 * follow the application, and finds Kinetic's message in YARN's diagnostics. Spark's log is held
 * back, and its errors are shown only if nothing else explains a failure.
 */
final class SubmitLog {
  private static final Pattern RECORD =
      Pattern.compile("[\\d/:,. T-]{8,}\\s\\W?(TRACE|DEBUG|INFO|WARN|ERROR)\\b.*");
  private static final Pattern CONTINUATION = Pattern.compile("\\s.*|Caused by: .*|");
  private static final Pattern SUBMITTED =
      Pattern.compile("Submitted application (application_\\w+)");
  private static final Pattern TRACKING = Pattern.compile("tracking URL: (http\\S+)");
  private static final Pattern MESSAGE_START =
      Pattern.compile("User class threw exception: \\S+: (kinetic: .*)");
  private static final Pattern MESSAGE_END = Pattern.compile("exit code (\\d)");
  private static final int MOST_LINES_HELD = 200;

  private final PrintStream err;
  private final boolean showsEverything;
  private final List<String> errors = new ArrayList<>();
  private final List<String> message = new ArrayList<>();
  private String level = "";
  private volatile String application = "";
  private boolean tracked;
  private boolean explained;
  private int reportedCode;

  private SubmitLog(PrintStream err, boolean showsEverything) {
    this.err = err;
    this.showsEverything = showsEverything;
  }

  /** Any value of KINETIC_LOG but "off" lets all of Spark's log through. */
  static SubmitLog to(PrintStream err, String wantedLevel) {
    return new SubmitLog(err, !wantedLevel.isEmpty() && !wantedLevel.equals("off"));
  }

  void accept(String line) {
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
    if (level.equals("ERROR") && errors.size() < MOST_LINES_HELD) {
      errors.add(line);
    } else if (level.isEmpty() && !showsEverything && message.isEmpty()) {
      explained |= line.startsWith("kinetic: ");
      err.println(asTyped(line));
    }
  }

  /** YARN's id of the application, or an empty string before it has one. */
  String application() {
    return application;
  }

  /** Explains a failure, and turns spark-submit's exit code into Kinetic's. */
  int finish(int code) {
    if (code == 0) {
      return 0;
    }
    if (!message.isEmpty()) {
      message.forEach(line -> err.println(asTyped(line)));
      return Math.max(1, reportedCode);
    }
    if (!explained) {
      errors.stream().filter(line -> !showsEverything).forEach(err::println);
      err.println(
          ("kinetic: spark-submit failed with exit code " + code + ".")
              + (application.isEmpty()
                  ? ""
                  : " See `yarn logs -applicationId " + application + "`."));
    }
    return code == 2 ? 2 : 1;
  }

  private boolean collectingMessage() {
    return !message.isEmpty() && reportedCode == 0;
  }

  private void notice(String line) {
    Matcher submitted = SUBMITTED.matcher(line);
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
    } else if (application.isEmpty() && submitted.find()) {
      application = submitted.group(1);
      err.println("Submitted " + application);
    } else if (!tracked && tracking.find()) {
      tracked = true;
      err.println("Follow it at " + tracking.group(1));
    }
  }

  private static String asTyped(String line) {
    return line.replace(ShippedFiles.PREFIX + "/", "/");
  }
}
