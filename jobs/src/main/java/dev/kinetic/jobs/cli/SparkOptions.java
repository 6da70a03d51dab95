package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The option {@code --conf}. Any command that has it opens its files with these settings. */
public final class SparkOptions {
  private static final String NAME = "--conf";

  @Option(
      names = NAME,
      paramLabel = "spark.KEY=VALUE",
      description = "A Spark setting, such as spark.driver.memory=6g. Repeatable.")
  private List<String> conf = new ArrayList<>();

  Map<String, String> settings() {
    return parse(conf);
  }

  /** The settings that a command was given, which are none if it lacks the option. */
  public static Map<String, String> givenTo(ParseResult command) {
    return parse(command.matchedOptionValue(NAME, List.<String>of()));
  }

  private static Map<String, String> parse(List<String> assignments) {
    Map<String, String> settings = new LinkedHashMap<>();
    for (String setting : assignments) {
      int sign = setting.indexOf('=');
      if (sign < 0 || !setting.startsWith("spark.")) {
        throw new InputException(
            "--conf takes spark.key=value, not '" + setting + "'; a scenario's keys take --set");
      }
      settings.put(setting.substring(0, sign), setting.substring(sign + 1));
    }
    return settings;
  }
}
