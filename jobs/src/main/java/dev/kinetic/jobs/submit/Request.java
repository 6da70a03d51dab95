package dev.kinetic.jobs.submit;

import dev.kinetic.jobs.cli.Kinetic;
import dev.kinetic.jobs.cli.SparkOptions;
import dev.kinetic.jobs.scenario.ScenarioFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** A command that takes a scenario, parsed by the command line's own rules. */
record Request(ParseResult parsed) {

  /** Empty for help, for a mistake, and for a command that has nothing to do with a cluster. */
  static Optional<Request> parse(String... args) {
    try {
      ParseResult top = Kinetic.commandLine().parseArgs(args);
      boolean asksForHelp =
          top.asCommandLineList().stream()
              .anyMatch(level -> level.isUsageHelpRequested() || level.isVersionHelpRequested());
      return Optional.ofNullable(top.subcommand())
          .filter(command -> !asksForHelp && command.commandSpec().findOption("--master") != null)
          .map(Request::new);
    } catch (ParameterException e) {
      return Optional.empty();
    }
  }

  String command() {
    return parsed.commandSpec().name();
  }

  boolean runsStages() {
    return parsed.commandSpec().findOption("--dry-run") != null;
  }

  boolean has(String option) {
    return parsed.hasMatchedOption(option);
  }

  List<String> all(String option) {
    return has(option) ? parsed.matchedOption(option).stringValues() : List.of();
  }

  Optional<String> last(String option) {
    return all(option).stream().reduce((earlier, later) -> later);
  }

  Map<String, String> conf() {
    return SparkOptions.givenTo(parsed);
  }

  ScenarioFile scenarioFile() {
    ScenarioFile file = ScenarioFile.read(parsed.matchedPositional(0).stringValues().get(0));
    for (String assignment : all("--set")) {
      file = file.set(assignment);
    }
    return last("--initial").map(file::startingFrom).orElse(file);
  }

  /** The options that were given, other than these, as arguments again. */
  List<String> optionsExcept(Set<String> names) {
    List<String> arguments = new ArrayList<>();
    for (OptionSpec option : parsed.matchedOptionsSet()) {
      String name = option.longestName();
      if (names.contains(name)) {
        continue;
      }
      if (option.arity().max() == 0) {
        if (Boolean.TRUE.equals(option.getValue())) {
          arguments.add(name);
        }
      } else {
        option.originalStringValues().forEach(value -> arguments.addAll(pair(name, value)));
      }
    }
    return arguments;
  }

  static List<String> pair(String option, String value) {
    return value.startsWith("-") ? List.of(option + "=" + value) : List.of(option, value);
  }
}
