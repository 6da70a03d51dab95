package dev.kinetic.jobs.submit;

import dev.kinetic.core.InputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.launcher.JavaModuleOptions;

/** A submission's Spark settings: the command's own, over conf/spark, over the site's defaults. */
final class SparkSetup {
  static final String MASTER = "spark.master";
  static final String DEPLOY_MODE = "spark.submit.deployMode";

  /** By the start of a master's URL, the setting that makes spark-submit wait for its driver. */
  private static final Map<String, String> WAIT_KEYS =
      Map.of(
          "yarn", "spark.yarn.submit.waitAppCompletion",
          "spark", "spark.standalone.submit.waitAppCompletion",
          "k8s", "spark.kubernetes.submission.waitAppCompletion");

  private final String master;
  private final Map<String, String> sites;
  private final Map<String, String> passed;

  SparkSetup(Request request, Installation site) {
    Map<String, String> given = request.conf();
    master = request.last("--master").orElse(given.getOrDefault(MASTER, site.master()));
    if (!master.matches("yarn|local.*|(spark|k8s|mesos)://.+")) {
      throw new InputException(
          "--master is yarn, local[N] or a URL such as spark://host:7077, not '" + master + "'");
    }
    sites = site.siteDefaults();
    passed = site.defaults(isLocal() ? "local" : "yarn");
    passed.putAll(given);
    passed.put(MASTER, master);
    request.last("--deploy-mode").ifPresent(mode -> passed.put(DEPLOY_MODE, mode));
    if (request.runsStages()) {
      checkDeployMode();
      askToWait();
      addJavaOptions(site.javaOptions());
    }
  }

  /** What spark-submit is given. */
  Map<String, String> passed() {
    return passed;
  }

  /** What the job ends up with. */
  Map<String, String> all() {
    Map<String, String> all = new TreeMap<>(sites);
    all.putAll(passed);
    return all;
  }

  String master() {
    return master;
  }

  boolean isLocal() {
    return master.startsWith("local");
  }

  boolean isYarn() {
    return master.equals("yarn");
  }

  boolean isClusterMode() {
    return "cluster".equals(all().get(DEPLOY_MODE));
  }

  boolean isStandaloneCluster() {
    return isClusterMode() && master.startsWith("spark:");
  }

  /** Whether spark-submit stays until a driver on the cluster has ended. */
  boolean waits() {
    return waitKey().map(key -> Boolean.parseBoolean(passed.get(key))).orElse(false);
  }

  private Optional<String> waitKey() {
    return Optional.ofNullable(WAIT_KEYS.get(master.split(":", 2)[0]));
  }

  private void checkDeployMode() {
    String mode = all().getOrDefault(DEPLOY_MODE, "client");
    if (!Set.of("client", "cluster").contains(mode)) {
      throw new InputException("--deploy-mode is client or cluster, not '" + mode + "'");
    }
    if (isLocal() && "cluster".equals(passed.get(DEPLOY_MODE))) {
      throw new InputException("--deploy-mode cluster needs a cluster; add --master yarn");
    }
    if (isLocal() && isClusterMode()) {
      passed.put(DEPLOY_MODE, "client");
    }
    if (isClusterMode() && waitKey().isEmpty()) {
      throw new InputException(
          "spark-submit cannot wait for a driver on " + master + "; give --deploy-mode client");
    }
  }

  private void askToWait() {
    if (isClusterMode()) {
      passed.putIfAbsent(waitKey().orElseThrow(), "true");
    }
    if (isStandaloneCluster()) {
      // The master's REST gateway never waits.
      passed.put("spark.master.rest.enabled", "false");
    }
  }

  /**
   * Gives the job's JVMs the options of local mode, but for the collector's, which suit only the
   * collector that the launcher chooses. Spark opens the modules that it needs by itself, except
   * for a driver that a standalone worker starts, which also gets no default options.
   */
  private void addJavaOptions(List<String> options) {
    List<String> wanted = options.stream().filter(option -> !option.contains("GC")).toList();
    List<String> sparks = List.of(JavaModuleOptions.defaultModuleOptions().split(" ", -1));
    List<String> further = wanted.stream().filter(option -> !sparks.contains(option)).toList();
    if (isStandaloneCluster()) {
      prepend("spark.driver.extraJavaOptions", wanted);
    } else {
      prepend("spark.driver.defaultJavaOptions", further);
    }
    if (!isLocal()) {
      prepend("spark.executor.defaultJavaOptions", further);
    }
  }

  /** The JVM takes the last of two rival options, so the site's and the user's win. */
  private void prepend(String key, List<String> options) {
    passed.put(key, (String.join(" ", options) + " " + all().getOrDefault(key, "")).strip());
  }
}
