package dev.kinetic.jobs.submit;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A submitted job, in its cluster manager's terms.
 *
 * @param log where its driver's log is
 * @param stop the command that stops it
 */
record Application(String id, String log, String stop) {
  private static final Pattern YARN = Pattern.compile("Submitted application (application_\\w+)");
  private static final Pattern STANDALONE =
      Pattern.compile("Driver successfully submitted as (driver-[\\d-]+)");
  private static final Pattern KUBERNETES = Pattern.compile("submission ID ([\\w-]+):([\\w.-]+)");

  /** The job whose submission this line of spark-submit's log reports, if it does. */
  static Optional<Application> announcedIn(String line, String master) {
    Matcher yarn = YARN.matcher(line);
    if (yarn.find()) {
      String id = yarn.group(1);
      return Optional.of(
          new Application(
              id, "`yarn logs -applicationId " + id + "`", "yarn application -kill " + id));
    }
    Matcher standalone = STANDALONE.matcher(line);
    if (standalone.find()) {
      String id = standalone.group(1);
      return Optional.of(
          new Application(
              id,
              id + "/stderr in its worker's folder",
              "spark-class org.apache.spark.deploy.Client kill " + master + " " + id));
    }
    Matcher kubernetes = KUBERNETES.matcher(line);
    if (kubernetes.find()) {
      String id = kubernetes.group(1) + ":" + kubernetes.group(2);
      return Optional.of(
          new Application(
              id,
              "`kubectl logs -n " + kubernetes.group(1) + " " + kubernetes.group(2) + "`",
              "spark-submit --master " + master + " --kill " + id));
    }
    return Optional.empty();
  }
}
