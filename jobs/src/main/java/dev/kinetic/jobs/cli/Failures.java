package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.StorageException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command threw into a message and an exit code. */
public final class Failures {
  public static final String RESUMES =
      "kinetic: interrupted. The same command resumes from the last checkpoint.";
  static final String INTERRUPTED = "kinetic: interrupted";
  static final int BAD_INPUT = 2;
  static final int OTHER = 1;

  private static final Pattern FULL_DISK =
      Pattern.compile("No space left on device|Disk quota exceeded");
  private static final Pattern TASKS_HOST = Pattern.compile("\\((\\S+) executor \\d+\\)");
  private static final Pattern MISSING_GLIBC = Pattern.compile("GLIBC_([\\d.]+)' not found");

  record Explanation(int exitCode, String message) {}

  private Failures() {}

  /** A full disk that no StorageException names is the scratch disk, which the caller knows. */
  static Explanation explain(Throwable fault, String fullScratch) {
    if (fault instanceof ParameterException usage) {
      return new Explanation(BAD_INPUT, ofUsage(usage));
    }
    // Spark wraps what a task throws, and adds the task's stack trace to its own message.
    List<Throwable> causes = ExceptionUtils.getThrowableList(fault);
    Optional<StorageException> storage = StorageException.behind(fault);
    if (storage.isPresent()) {
      return new Explanation(OTHER, String.valueOf(storage.get().getMessage()));
    }
    for (Throwable cause : causes) {
      if (cause instanceof InputException) {
        return new Explanation(BAD_INPUT, String.valueOf(cause.getMessage()));
      }
    }
    for (Throwable cause : causes) {
      Optional<String> known = ofMachine(cause, fullScratch);
      if (known.isPresent()) {
        return new Explanation(OTHER, known.get());
      }
    }
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return new Explanation(OTHER, "failed: " + trace.toString().strip());
  }

  /** The ordinary ways in which a machine lets a command down. */
  private static Optional<String> ofMachine(Throwable cause, String fullScratch) {
    String message = String.valueOf(cause.getMessage());
    if (cause instanceof OutOfMemoryError) {
      return Optional.of(
          ("out of memory (" + message + "). Give more with --conf spark.driver.memory=SIZE,")
              + " or spark.executor.memory on a cluster.");
    }
    if (cause instanceof LostOutput) {
      return Optional.of(message);
    }
    if (FULL_DISK.matcher(message).find()) {
      Matcher host = TASKS_HOST.matcher(message);
      return Optional.of((host.find() ? "on " + host.group(1) + ", " : "") + fullScratch);
    }
    if (message.contains("getSubject is")) {
      return Optional.of(
          "Spark 3.5 runs on Java 17 to 21, and this job was given a newer one. Set JAVA_HOME, and"
              + " on YARN spark.yarn.appMasterEnv.JAVA_HOME and spark.executorEnv.JAVA_HOME.");
    }
    Matcher glibc = MISSING_GLIBC.matcher(message);
    if (glibc.find()) {
      return Optional.of(
          "training needs glibc 2.27 or newer, and its machine lacks version %s (see `ldd --version`)."
              .formatted(glibc.group(1)));
    }
    if (cause instanceof UnsatisfiedLinkError && cause.getCause() == null) {
      return Optional.of(
          "cannot load a native library: %s. Training needs the platform that Kinetic was built on,"
                  .formatted(message.lines().findFirst().orElse(""))
              + " on Linux with glibc 2.27 or newer, and a home folder that it may write and run in.");
    }
    return Optional.empty();
  }

  private static String ofUsage(ParameterException fault) {
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof UnmatchedArgumentException unmatched) {
      if (!unmatched.isUnknownOption() && fault.getCommandLine().getParent() == null) {
        message = "there is no command " + unmatched.getUnmatched().get(0);
      } else if (!unmatched.isUnknownOption()) {
        message =
            ("unexpected argument '" + unmatched.getUnmatched().get(0) + "'. An option takes one")
                + " word: write --set key=value, and quote a value that has spaces.";
      }
      List<String> near = unmatched.getSuggestions();
      message += near.isEmpty() ? "" : "; did you mean " + String.join(" or ", near) + "?";
    }
    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
    return message + "\nSee `" + command + " --help`.";
  }

  /** Standard output was closed, or its disk is full. */
  static final class LostOutput extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LostOutput() {
      super("could not write all results to standard output");
    }
  }

  /** Carries a message to YARN's diagnostics, without a stack trace. */
  static final class Reported extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Reported(String message) {
      super(message, null, false, false);
    }
  }
}
