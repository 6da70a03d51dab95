package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A program started as a user would start it. */
final class Command {
  /** A folder that lasts as long as the tests, and holds the launcher's cache. */
  static final Path SCRATCH = scratch();

  private static final int MOST_MINUTES = 10;

  private final Process process;
  private final Path out;
  private final Path err;

  record Result(int exitCode, String out, String err) {
    Result succeeded() {
      assertThat(exitCode).as("the exit code, after:%n%s%s", out, err).isZero();
      return this;
    }
  }

  Command(Path directory, Map<String, String> environment, List<String> line) throws IOException {
    out = Files.createTempFile(directory, "command", ".out");
    err = Files.createTempFile(directory, "command", ".err");
    ProcessBuilder builder = new ProcessBuilder(line).directory(directory.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(HADOOP|YARN|SPARK|AWS)_.*"));
    builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
    builder.environment().put("XDG_CACHE_HOME", SCRATCH.toString());
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  boolean isRunning() {
    return process.isAlive();
  }

  /** Waits until standard error has a match. */
  Matcher awaitLine(String pattern) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(MOST_MINUTES));
    while (true) {
      boolean hope = isRunning() && Instant.now().isBefore(deadline);
      String text = Files.readString(err);
      Matcher match = Pattern.compile(pattern).matcher(text);
      if (match.find()) {
        return match;
      }
      if (!hope) {
        kill();
        throw new AssertionError("no " + pattern + " in:\n" + text);
      }
      Thread.sleep(50);
    }
  }

  /** Waits until something holds. */
  static void await(BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(MOST_MINUTES));
    while (!condition.getAsBoolean()) {
      assertThat(Instant.now()).as("the time, while waiting").isBefore(deadline);
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }

  Stream<ProcessHandle> children() {
    return process.children();
  }

  /** Sends SIGTERM. */
  void terminate() {
    process.destroy();
  }

  void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  Result finish() throws IOException, InterruptedException {
    if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
      kill();
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  private static Path scratch() {
    try {
      Path folder = Files.createTempDirectory("kinetic-tests");
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> FileUtils.deleteQuietly(folder.toFile())));
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
