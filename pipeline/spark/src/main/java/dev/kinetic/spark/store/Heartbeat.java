package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Timer;
import java.util.TimerTask;
import org.apache.hadoop.fs.Path;

/** Shows other processes that a draft's writer is alive, by touching a file that names it. */
final class Heartbeat implements AutoCloseable {
  private static final long PERIOD_MILLIS = 60_000;

  /** The JVM's name for itself, pid@host. */
  private static final String THIS_PROCESS = ManagementFactory.getRuntimeMXBean().getName();

  private final Timer timer;

  Heartbeat(Storage storage, Path file) {
    Workspace.writeInto(storage, file, THIS_PROCESS.getBytes(StandardCharsets.UTF_8));
    timer = new Timer("kinetic-heartbeat", /* isDaemon= */ true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            try {
              storage.fileSystem(file).setTimes(file, System.currentTimeMillis(), -1);
            } catch (IOException e) {
              // A draft counts as abandoned only after many missed beats.
            }
          }
        },
        PERIOD_MILLIS,
        PERIOD_MILLIS);
  }

  static boolean hasEndedOnThisHost(Storage storage, Path file) {
    try {
      String[] writer = new String(storage.read(file), StandardCharsets.UTF_8).split("@", 2);
      return writer.length == 2
          && THIS_PROCESS.endsWith("@" + writer[1])
          && ProcessHandle.of(Long.parseLong(writer[0])).isEmpty();
    } catch (InputException | StorageException | NumberFormatException e) {
      return false;
    }
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
