package dev.kinetic.jobs.cli;

import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The process's two streams. After Ctrl-C or SIGTERM, Spark shuts down under the running job, which
 * then fails in many words that mean nothing. So one line is shown, and nothing after it.
 */
final class Console {
  static final String CLEAR_LINE = Boolean.getBoolean("kinetic.terminal") ? "\r\033[K" : "";
  private static final int HANG_UP = 129;

  final PrintStream out = utf8(new FileOutputStream(FileDescriptor.out));
  final PrintStream err;
  private final PrintStream log = utf8(new Messages());
  private final String mark;
  private volatile boolean finished;

  /** The mark, which may be empty, tells Kinetic's own lines from the log's. */
  Console(String mark) {
    this.mark = mark;
    err = mark.isEmpty() ? log : utf8(new MarkedLines());
  }

  /** Takes over the standard streams. The supplier gives the line for an interruption. */
  void install(Supplier<String> farewell) {
    // Whatever a library prints is a log, and must not end up among the results.
    System.setOut(log);
    System.setErr(log);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> onShutdown(farewell)));
    endWithCaller();
  }

  /** A notebook's kernel that is killed cannot stop its job, so it gives its process id. */
  private static void endWithCaller() {
    Long caller = Long.getLong("kinetic.caller");
    if (caller != null) {
      Runnable end = () -> System.exit(HANG_UP);
      var unused =
          ProcessHandle.of(caller)
              .map(alive -> alive.onExit().thenRun(end))
              .orElseGet(() -> CompletableFuture.runAsync(end));
    }
  }

  /** Makes any later shutdown the command's own. It is false if a signal came first. */
  boolean finish() {
    finished = !isShuttingDown();
    return finished;
  }

  /** Whether a signal is ending the JVM. Hooks start in any order, so ours may not have run yet. */
  private static boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    }
  }

  private void onShutdown(Supplier<String> farewell) {
    if (!finished) {
      utf8(new FileOutputStream(FileDescriptor.err)).println(mark + CLEAR_LINE + farewell.get());
    }
  }

  private static PrintStream utf8(OutputStream stream) {
    return new PrintStream(stream, true, StandardCharsets.UTF_8);
  }

  /** Writes each line at once, so that no line of the log comes between it and its mark. */
  private final class MarkedLines extends OutputStream {
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();

    @Override
    public void write(int oneByte) {
      if (line.size() == 0) {
        line.writeBytes(mark.getBytes(StandardCharsets.UTF_8));
      }
      line.write(oneByte);
      if (oneByte == '\n') {
        log.writeBytes(line.toByteArray());
        line.reset();
      }
    }
  }

  private final class Messages extends FileOutputStream {
    Messages() {
      super(FileDescriptor.err);
    }

    @Override
    public void write(int oneByte) throws IOException {
      write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int count) throws IOException {
      if (finished || !isShuttingDown()) {
        super.write(bytes, from, count);
      }
    }
  }
}
