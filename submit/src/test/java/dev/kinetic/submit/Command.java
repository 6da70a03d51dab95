package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program started as a user would start it. */
final class Command {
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
    builder.environment().keySet().removeIf(name -> name.matches("(HADOOP|YARN|SPARK)_.*"));
    builder.environment().putAll(environment);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  boolean isRunning() {
    return process.isAlive();
  }

  Result finish() throws IOException, InterruptedException {
    if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
    return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
  }
}
