package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** Real HDFS and YARN with two node managers, on loopback. */
final class MiniCluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int NODES = 2;
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final MiniDFSCluster hdfs;
  private final MiniYARNCluster yarn;
  private final Path clientConf;
  private final SparkHome spark;

  MiniCluster(Path directory, SparkHome spark) throws Exception {
    this.spark = spark;
    Configuration conf = new YarnConfiguration();
    conf.set("hadoop.tmp.dir", directory.resolve("tmp").toString());
    hdfs = new MiniDFSCluster.Builder(conf, directory.resolve("hdfs").toFile()).build();
    conf.set("fs.defaultFS", hdfs.getURI().toString());
    conf.set("yarn.resourcemanager.bind-host", LOOPBACK);
    conf.set("yarn.nodemanager.bind-host", LOOPBACK);
    conf.set("yarn.resourcemanager.hostname", "localhost");
    // Room for the driver and one executor of the default size, so that each node gets an executor.
    conf.setInt("yarn.minicluster.yarn.nodemanager.resource.memory-mb", 10 * 1024);
    conf.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    conf.set("yarn.scheduler.capacity.root.queues", "default");
    conf.set("yarn.scheduler.capacity.root.default.capacity", "100");
    conf.setBoolean("yarn.nodemanager.disk-health-checker.enable", false);
    conf.setInt("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", 200);
    // The nodes would work under target/, but YARN's scripts fail on a path with a space.
    System.setProperty("test.build.data", directory.toString());
    yarn = new MiniYARNCluster("yarn", NODES, 1, 1);
    yarn.init(conf);
    yarn.start();
    assertThat(yarn.waitForNodeManagersToConnect(120_000)).isTrue();

    clientConf = Files.createDirectories(directory.resolve("conf"));
    try (OutputStream out = Files.newOutputStream(clientConf.resolve("core-site.xml"))) {
      hadoop().writeXml(out);
    }
    Files.copy(clientConf.resolve("core-site.xml"), clientConf.resolve("yarn-site.xml"));
    Files.writeString(clientConf.resolve("spark-defaults.conf"), sparkDefaults());
  }

  /** What a client needs to know. */
  Configuration hadoop() {
    Configuration client = new Configuration(false);
    for (String key :
        List.of(
            "fs.defaultFS",
            YarnConfiguration.RM_ADDRESS,
            YarnConfiguration.RM_SCHEDULER_ADDRESS,
            YarnConfiguration.RM_WEBAPP_ADDRESS)) {
      client.set(key, yarn.getConfig().get(key));
    }
    client.setInt("dfs.replication", 1);
    return client;
  }

  /** The environment of a user on the cluster's edge node. */
  Map<String, String> environment() {
    return Map.of(
        "JAVA_HOME", System.getProperty("java.home"),
        "HADOOP_CONF_DIR", clientConf.toString(),
        "SPARK_CONF_DIR", clientConf.toString(),
        "SPARK_HOME", spark.path().toString(),
        "SPARK_SUBMIT_OPTS", QUICK_START,
        "OPENBLAS_CORETYPE", Runs.BLAS_KERNELS,
        "SPARK_LOCAL_IP", LOOPBACK);
  }

  String url(String path) {
    return hdfs.getURI() + path;
  }

  int applications() {
    return yarn.getResourceManager().getRMContext().getRMApps().size();
  }

  /** The executors' JVMs, which the node managers of this process started. */
  List<ProcessHandle> executors() {
    return ProcessHandle.current().descendants().filter(MiniCluster::isExecutor).toList();
  }

  /** The highest number among the shuffles that have files now, or -1. */
  int latestShuffle() {
    return IntStream.range(0, NODES)
        .mapToObj(node -> new File(nodeFolder(node, YarnConfiguration.NM_LOCAL_DIRS), "usercache"))
        .flatMap(users -> children(users, ".*"))
        .flatMap(user -> children(new File(user, "appcache"), latestApplication()))
        .flatMap(application -> children(application, "blockmgr-.*"))
        .flatMap(executor -> children(executor, ".*"))
        .flatMap(folder -> children(folder, "shuffle_.*"))
        .mapToInt(file -> Integer.parseInt(file.getName().split("_", 3)[1]))
        .max()
        .orElse(-1);
  }

  /** What the containers of the latest application wrote to standard error, node by node. */
  List<String> logs() throws IOException {
    List<String> logs = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      File application =
          new File(nodeFolder(node, YarnConfiguration.NM_LOG_DIRS), latestApplication());
      StringBuilder log = new StringBuilder();
      for (File file : children(application, ".*").flatMap(c -> children(c, "stderr")).toList()) {
        log.append(Files.readString(file.toPath()));
      }
      logs.add(log.toString());
    }
    return logs;
  }

  @Override
  public void close() {
    yarn.stop();
    hdfs.shutdown();
  }

  private static boolean isExecutor(ProcessHandle process) {
    try {
      // ProcessHandle cuts a long command line short.
      byte[] line = Files.readAllBytes(Path.of("/proc/" + process.pid() + "/cmdline"));
      return new String(line, StandardCharsets.UTF_8)
          .contains("\0org.apache.spark.executor.YarnCoarseGrainedExecutorBackend\0");
    } catch (IOException e) {
      return false;
    }
  }

  /** The site's settings, with Kryo as many sites have it. */
  private String sparkDefaults() {
    return """
        spark.yarn.jars local:%1$s/jars/*
        spark.yarn.appMasterEnv.SPARK_LOCAL_IP %2$s
        spark.executorEnv.SPARK_LOCAL_IP %2$s
        spark.yarn.appMasterEnv.JAVA_HOME %3$s
        spark.executorEnv.JAVA_HOME %3$s
        spark.yarn.appMasterEnv.OPENBLAS_CORETYPE %5$s
        spark.executorEnv.OPENBLAS_CORETYPE %5$s
        spark.driver.extraJavaOptions %4$s
        spark.executor.extraJavaOptions %4$s
        spark.yarn.am.extraJavaOptions %4$s
        spark.serializer org.apache.spark.serializer.KryoSerializer
        spark.ui.enabled false
        spark.yarn.am.waitTime 10min
        spark.scheduler.minRegisteredResourcesRatio 1
        """
        .formatted(
            spark.path(),
            LOOPBACK,
            System.getProperty("java.home"),
            QUICK_START,
            Runs.BLAS_KERNELS);
  }

  private String latestApplication() {
    return Collections.max(yarn.getResourceManager().getRMContext().getRMApps().keySet())
        .toString();
  }

  private static Stream<File> children(File folder, String name) {
    // Unlike Files.walk, this does not fail when a running job deletes something.
    File[] found = folder.listFiles(file -> file.getName().matches(name));
    return found == null ? Stream.empty() : Stream.of(found);
  }

  private File nodeFolder(int node, String key) {
    return new File(yarn.getNodeManager(node).getConfig().get(key));
  }
}
