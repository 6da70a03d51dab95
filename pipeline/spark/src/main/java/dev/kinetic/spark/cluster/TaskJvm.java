package dev.kinetic.spark.cluster;

import dev.kinetic.core.InputException;
import java.io.File;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.network.util.JavaUtils;

/** The JVM that runs a stage's tasks: this one in local mode, and else an executor. */
public record TaskJvm(boolean isLocal, int cores, long heap, String scratchFolders) {
  private static final Pattern LOCAL =
      Pattern.compile("local(?:\\[(\\d{1,6}|\\*)(?:\\s*,\\s*\\d+)?])?");

  /** Spark's settings come from the map, or else from system properties. */
  public static TaskJvm of(Map<String, String> settings) {
    BinaryOperator<String> setting =
        (key, fallback) -> settings.getOrDefault(key, System.getProperty(key, fallback));
    String scratch = setting.apply("spark.local.dir", System.getProperty("java.io.tmpdir"));
    Matcher local = LOCAL.matcher(setting.apply("spark.master", "local[*]"));
    if (local.matches()) {
      Runtime jvm = Runtime.getRuntime();
      String threads = local.group(1) == null ? "1" : local.group(1);
      int cores = threads.equals("*") ? jvm.availableProcessors() : Integer.parseInt(threads);
      return new TaskJvm(true, Math.max(1, cores), jvm.maxMemory(), scratch);
    }
    String cores = setting.apply("spark.executor.cores", "1");
    String memory = setting.apply("spark.executor.memory", "1g");
    try {
      long heap = JavaUtils.byteStringAsMb(memory) << 20;
      return new TaskJvm(false, Integer.parseInt(cores.strip()), heap, scratch);
    } catch (NumberFormatException e) {
      throw new InputException(
          ("spark.executor.cores is '" + cores + "' and spark.executor.memory is '" + memory)
              + "', but they must be a count and a size such as 4g",
          e);
    }
  }

  /** The setting that gives this JVM its heap. */
  public String heapKey() {
    return isLocal ? "spark.driver.memory" : "spark.executor.memory";
  }

  /** The free bytes under the scratch folders, which Spark makes if they do not exist. */
  public long freeScratch() {
    return scratch(File::getUsableSpace);
  }

  /** The size of the disks under the scratch folders. */
  public long totalScratch() {
    return scratch(File::getTotalSpace);
  }

  private long scratch(ToLongFunction<File> measure) {
    long bytes = 0;
    for (String name : scratchFolders.split(",", -1)) {
      File folder = new File(name).getAbsoluteFile();
      while (!folder.exists() && folder.getParentFile() != null) {
        folder = folder.getParentFile();
      }
      bytes += measure.applyAsLong(folder);
    }
    return bytes;
  }
}
