package dev.kinetic.jobs.cli;

import dev.kinetic.jobs.sweep.Sweep;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Simulates every combination of some keys' values, and tabulates the results.")
final class SweepCommand extends SparkCommand {
  @Option(
      names = "--vary",
      required = true,
      paramLabel = "KEY=A,B,C",
      description = "A key and its values, such as seed=1..5. Repeatable.")
  private List<String> variations = new ArrayList<>();

  @Override
  public void run() {
    Sweep sweep = new Sweep(options.file(), variations);
    sweep.warnings().forEach(this::warn);
    RunFolder folder = options.folder(sweep.name() + "-sweep");
    Sweep.Result result =
        sweep.run(context(sweep.name(), folder), onChange(), options.sparkSettings());
    result.warnings().forEach(this::warn);
    new Summary(List.of(result.tables()))
        .paragraphs()
        .forEach(table -> out().println("\n" + table));
    out().println("\n" + Storage.show(result.report()));
  }
}
