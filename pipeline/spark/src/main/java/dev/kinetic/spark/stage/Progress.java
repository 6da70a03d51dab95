package dev.kinetic.spark.stage;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** Tells the user what is going on. On a terminal, each update overwrites the one before. */
public final class Progress {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final int TERMINAL_WIDTH = 79;

  private enum Style {
    TERMINAL(Duration.ofMillis(100)),
    LOG(Duration.ofSeconds(5));

    private final long pauseNanos;

    Style(Duration pause) {
      pauseNanos = pause.toNanos();
    }
  }

  private final PrintStream out;
  private final Style style;
  private long lastNanos = System.nanoTime();

  private Progress(PrintStream out, Style style) {
    this.out = out;
    this.style = style;
  }

  /** The launcher sets {@code kinetic.terminal}, since Java cannot tell where stderr goes. */
  public static Progress toStandardError() {
    return new Progress(
        System.err, Boolean.getBoolean("kinetic.terminal") ? Style.TERMINAL : Style.LOG);
  }

  public static Progress to(PrintStream out) {
    return new Progress(out, Style.LOG);
  }

  public static Progress silent() {
    return to(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
  }

  /** A line that stays. */
  public synchronized void say(String line) {
    clear();
    out.println(line);
    out.flush();
  }

  /** How far the work has come. Call it freely: updates that come too fast are dropped. */
  public synchronized void update(String line) {
    if (System.nanoTime() - lastNanos < style.pauseNanos) {
      return;
    }
    lastNanos = System.nanoTime();
    if (style == Style.TERMINAL) {
      out.print(CLEAR_LINE + line.substring(0, Math.min(line.length(), TERMINAL_WIDTH)));
    } else {
      out.println(line);
    }
    out.flush();
  }

  /** Takes the last update off a terminal. */
  synchronized void clear() {
    if (style == Style.TERMINAL) {
      out.print(CLEAR_LINE);
      out.flush();
    }
  }
}
