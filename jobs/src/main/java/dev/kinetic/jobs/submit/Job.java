package dev.kinetic.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.jobs.cli.Kinetic;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * The command line as spark-submit starts it. YARN passes a driver's arguments through a shell
 * script, which drops double braces, runs backticks and knows only ASCII. So an argument that holds
 * any of these travels URL-encoded, and is restored here.
 */
public final class Job {
  private static final String ENCODED = "encoded:";
  private static final Pattern FRAGILE =
      Pattern.compile("[^ -~]|[`\\\\]|\\{\\{|}}|<[A-Z_]+>|^" + ENCODED);

  private Job() {}

  public static void main(String[] args) {
    Kinetic.main(Arrays.stream(args).map(Job::restore).toArray(String[]::new));
  }

  static String protect(String argument) {
    return FRAGILE.matcher(argument).find()
        ? ENCODED + URLEncoder.encode(argument, UTF_8)
        : argument;
  }

  static String restore(String argument) {
    return argument.startsWith(ENCODED)
        ? URLDecoder.decode(argument.substring(ENCODED.length()), UTF_8)
        : argument;
  }
}
