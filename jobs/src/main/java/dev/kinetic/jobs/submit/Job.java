package dev.kinetic.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.cli.Kinetic;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.Receipt;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.StorageException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * The command line as spark-submit starts it. YARN passes a driver's arguments through a shell
 * script, which drops double braces, runs backticks and knows only ASCII. So an argument that holds
 * any of these travels URL-encoded, and is restored here.
 */
public final class Job {
  /** A first argument that says where to leave the {@link Receipt}. */
  static final String RECEIPT = "--receipt=";

  /** A first argument that asks for {@link SubmitLog#MARK} before each of the job's own lines. */
  static final String MARK_LINES = "--mark-lines";

  private static final String ENCODED = "encoded:";
  private static final Pattern FRAGILE =
      Pattern.compile("[^ -~]|[`\\\\]|\\{\\{|}}|<[A-Z_]+>|^" + ENCODED);

  private Job() {}

  public static void main(String[] args) {
    String[] given = Arrays.stream(args).map(Job::restore).toArray(String[]::new);
    String first = given.length > 0 ? given[0] : "";
    String[] rest = Arrays.stream(given).skip(1).toArray(String[]::new);
    if (first.startsWith(RECEIPT)) {
      Path place = new Path(first.substring(RECEIPT.length()));
      Kinetic.main(
          rest,
          "",
          () -> Receipt.requireShared(storage(), place),
          receipt -> leave(receipt, place));
    } else if (first.equals(MARK_LINES)) {
      Kinetic.main(rest, SubmitLog.MARK, () -> {}, receipt -> {});
    } else {
      Kinetic.main(given);
    }
  }

  private static Storage storage() {
    return new Storage(SparkSessions.hadoopConfiguration());
  }

  private static void leave(Receipt receipt, Path place) {
    try {
      receipt.leave(storage(), place);
    } catch (InputException | StorageException e) {
      // The submitter takes a missing receipt for a failure, and points to this log.
      System.err.println("kinetic: " + e.getMessage());
    }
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
