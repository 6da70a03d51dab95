package dev.kinetic.spark.stage;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Tells the user what is going on. On a terminal, each update overwrites the one before. One like
 * "simulations/none: step 3 of 30" gets a bar, there and in the Python package.
 */
public final class Progress {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final int TERMINAL_WIDTH = 79;
  private static final int BAR_WIDTH = 12;
  private static final Pattern COUNT = Pattern.compile(": \\w+ (\\d{1,15}) of (\\d{1,15})(,|$)");

  private enum Style {
    TERMINAL,
    PROGRAM,
    LOG
  }

  private final PrintStream out;
  private final Style style;
  private long lastNanos = System.nanoTime();

  private Progress(PrintStream out, Style style) {
    this.out = out;
    this.style = style;
  }

  /**
   * Java cannot tell where stderr goes. So the launcher sets {@code kinetic.terminal}, and a
   * program that reads it sets {@code kinetic.caller}.
   */
  public static Progress toStandardError() {
    if (System.getProperty("kinetic.caller") != null) {
      return new Progress(System.err, Style.PROGRAM);
    }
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
    Duration pause = style == Style.LOG ? Duration.ofSeconds(5) : Duration.ofMillis(100);
    if (System.nanoTime() - lastNanos < pause.toNanos()) {
      return;
    }
    lastNanos = System.nanoTime();
    if (style == Style.TERMINAL) {
      String shown = bar(line) + line;
      out.print(CLEAR_LINE + shown.substring(0, Math.min(shown.length(), TERMINAL_WIDTH)));
    } else {
      out.println(line);
    }
    out.flush();
  }

  private static String bar(String line) {
    Matcher count = COUNT.matcher(line);
    if (!count.find()) {
      return "";
    }
    long total = Math.max(1, Long.parseLong(count.group(2)));
    int full = (int) (BAR_WIDTH * Math.min(total, Long.parseLong(count.group(1))) / total);
    return "[" + "#".repeat(full) + " ".repeat(BAR_WIDTH - full) + "] ";
  }

  /** Takes the last update off a terminal. */
  synchronized void clear() {
    if (style == Style.TERMINAL) {
      out.print(CLEAR_LINE);
      out.flush();
    }
  }
}
