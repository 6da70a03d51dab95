package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.StorageException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command threw into a message and an exit code. */
final class Failures {
  static final int BAD_INPUT = 2;
  static final int OTHER = 1;

  record Explanation(int exitCode, String message) {}

  private Failures() {}

  static Explanation explain(Throwable fault) {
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
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof OutOfMemoryError) {
        return new Explanation(
            OTHER,
            ("out of memory (" + message + "). Give more with --conf spark.driver.memory=SIZE,")
                + " or spark.executor.memory on a cluster.");
      }
      if (cause instanceof LostOutput || message.startsWith("No space left on device")) {
        return new Explanation(OTHER, message);
      }
    }
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return new Explanation(OTHER, "failed: " + trace.toString().strip());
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
