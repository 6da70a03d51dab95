package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.StorageException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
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
  private static final Pattern MISSING_LIBRARY =
      Pattern.compile("(lib[\\w.+-]+): cannot open shared object file");
  private static final Pattern NATIVE_CODE = Pattern.compile("org\\.(nd4j|bytedeco)\\.");

  /** A task's failure as Spark quotes it. */
  private static final Pattern QUOTED_FAULT =
      Pattern.compile("dev\\.kinetic\\.[a-z.]+\\.(Input|Storage)Exception: (?s)(.*?)\\R\\tat ");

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
    InputException input = ExceptionUtils.throwableOfType(fault, InputException.class);
    if (input != null) {
      return new Explanation(BAD_INPUT, String.valueOf(input.getMessage()));
    }
    return causes.stream()
        .flatMap(cause -> ofMachine(cause, fullScratch).stream())
        .findFirst()
        .or(() -> ofNatives(causes))
        .map(message -> new Explanation(OTHER, message))
        .or(() -> ofScheduler(ExceptionUtils.getRootCause(fault)))
        .orElseGet(
            () -> new Explanation(OTHER, "failed: " + ExceptionUtils.getStackTrace(fault).strip()));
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
          "Kinetic runs on Java 17 to 21, and this job was given a newer one. Set JAVA_HOME, and"
              + " on YARN spark.yarn.appMasterEnv.JAVA_HOME and spark.executorEnv.JAVA_HOME.");
    }
    return Optional.empty();
  }

  /** ND4J loads its library on first use, on the driver or in any task, and wraps what fails. */
  private static Optional<String> ofNatives(List<Throwable> causes) {
    if (causes.stream().noneMatch(cause -> cause instanceof LinkageError && isOfNd4j(cause))) {
      return Optional.of(causes.get(causes.size() - 1))
          .filter(UnsatisfiedLinkError.class::isInstance)
          .map(root -> "cannot load a native library: " + root.getMessage());
    }
    String said = causes.stream().map(Throwable::toString).collect(Collectors.joining("\n"));
    Matcher glibc = MISSING_GLIBC.matcher(said);
    Matcher library = MISSING_LIBRARY.matcher(said);
    String reason =
        glibc.find()
            ? "it needs glibc " + glibc.group(1) + " or newer"
            : library.find()
                ? "install " + library.group(1)
                : "it needs the platform that Kinetic was built for, and a home folder to unpack in";
    return Optional.of(
        ("ND4J's native library does not load (" + reason + "). Only pair networks need it: go on")
            + " without them with --set networks.NAME=null, and leave NAME out of any controllers.");
  }

  private static boolean isOfNd4j(Throwable cause) {
    return NATIVE_CODE.matcher(cause + Arrays.toString(cause.getStackTrace())).find();
  }

  /** Where Spark gives up for want of executors, it keeps only the text of a task's failure. */
  private static Optional<Explanation> ofScheduler(Throwable root) {
    String message = String.valueOf(root.getMessage());
    if (!(root instanceof SparkException) || !message.startsWith("Job aborted")) {
      return Optional.empty();
    }
    Matcher quoted = QUOTED_FAULT.matcher(message);
    if (quoted.find()) {
      int code = quoted.group(1).equals("Input") ? BAD_INPUT : OTHER;
      return Optional.of(new Explanation(code, quoted.group(2)));
    }
    String reason = message.replace("Driver stacktrace:", "").strip();
    return Optional.of(new Explanation(OTHER, "Spark gave up. " + reason));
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
