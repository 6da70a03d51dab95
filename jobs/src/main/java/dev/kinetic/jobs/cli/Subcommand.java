package dev.kinetic.jobs.cli;

import java.io.PrintStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ParentCommand;

/** What every command has: a stream for results, one for messages, and Spark on demand. */
abstract class Subcommand implements Runnable {
  @ParentCommand private @Nullable Kinetic parent;

  final PrintStream out() {
    return Objects.requireNonNull(parent).out;
  }

  final PrintStream err() {
    return Objects.requireNonNull(parent).err;
  }

  final Cluster cluster() {
    return Objects.requireNonNull(parent).cluster;
  }

  final void warn(String warning) {
    err().println("warning: " + warning);
  }
}
