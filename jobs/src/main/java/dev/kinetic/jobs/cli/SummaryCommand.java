package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "summary", description = "Prints the results in a run folder.")
final class SummaryCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder of a run or a sweep.")
  private String location = "";

  @Option(names = "--json", description = "Prints one JSON object, at full precision.")
  private boolean json;

  @SuppressWarnings("UnusedVariable") // It gives its settings to SparkSessions.
  @Mixin
  private SparkOptions conf = new SparkOptions();

  @Override
  public void run() {
    RunFolder folder = RunFolder.open(location, SparkSessions.hadoopConfiguration());
    List<Manifest> outputs =
        requireOutputs(folder).stream().flatMap(name -> folder.manifest(name).stream()).toList();
    for (Manifest output : outputs) {
      output.warnings().forEach(warning -> warn(output.output() + ": " + warning));
      for (String input : folder.changedInputs(output)) {
        warn(output.output() + " was made from an earlier " + input);
      }
      for (String damage : folder.damage(output.output(), output)) {
        warn(output.output() + " is damaged: " + damage);
      }
    }
    Summary summary = new Summary(outputs);
    summary.warnings().forEach(this::warn);
    if (json) {
      summary.advice().forEach(err()::println);
      out().println(summary.json().toPrettyString());
    } else if (summary.paragraphs().isEmpty()) {
      out().println("No results yet. The folder holds " + String.join(", ", folder.outputs()));
    } else {
      out().println(String.join("\n\n", summary.paragraphs()));
    }
  }

  static List<String> requireOutputs(RunFolder folder) {
    List<String> outputs = folder.outputs();
    if (outputs.isEmpty()) {
      boolean exists = folder.storage().exists(folder.root());
      throw new InputException(
          folder
              + (exists ? " holds no output of a run" : " does not exist")
              + "; `kinetic run` makes one");
    }
    // One level above a run's folder, its outputs look like members of a group.
    for (String name : outputs) {
      String own = folder.manifest(name).map(Manifest::output).orElse(name);
      if (name.endsWith("/" + own)) {
        String inner = name.substring(0, name.indexOf('/'));
        throw new InputException(folder + " is not a run's folder, but its " + inner + " is");
      }
    }
    return outputs;
  }
}
