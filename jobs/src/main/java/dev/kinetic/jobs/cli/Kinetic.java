package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.HadoopSettings;
import dev.kinetic.spark.store.Receipt;
import dev.kinetic.spark.store.Release;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.RunLast;
import picocli.CommandLine.ScopeType;

/** The command line. */
@Command(
    name = "kinetic",
    description = "Feedback control for millions of interacting agents.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Kinetic.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Kinetic {
  private static final List<Class<?>> COMMANDS =
      List.of(
          StageCommand.Run.class,
          SweepCommand.class,
          StageCommand.Calibrate.class,
          CheckCommand.class,
          SummaryCommand.class,
          StageCommand.Generate.class,
          StageCommand.Train.class,
          StageCommand.Evaluate.class,
          StageCommand.Simulate.class,
          StageCommand.MeanField.class,
          StageCommand.Optimum.class,
          StageCommand.Robustness.class,
          ReportCommand.class,
          ControlCommand.class,
          RiccatiCommand.class,
          SteerCommand.class,
          HelpCommand.class);

  final PrintStream out;
  final PrintStream err;
  final Cluster cluster = new Cluster();
  private String failure = "";
  private volatile boolean runsStages;

  Kinetic(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  public static void main(String[] args) {
    main(args, "", () -> {}, receipt -> {});
  }

  /**
   * Runs a command as the whole work of this process, and hands over how it ended.
   *
   * @param mark starts each of Kinetic's own lines on standard error
   * @param check may refuse the command before it starts
   */
  public static void main(String[] args, String mark, Runnable check, Consumer<Receipt> ending) {
    Console console = new Console(mark);
    Kinetic kinetic = new Kinetic(console.out, console.err);
    console.install(kinetic::farewell);
    int code;
    try {
      check.run();
      code = kinetic.execute(args);
    } catch (InputException fault) {
      code = kinetic.fail(fault);
    }
    if (!console.finish()) {
      return; // The signal sets the exit code.
    }
    ending.accept(new Receipt(code, kinetic.failure));
    if (!Cluster.holdsYarnDriver()) {
      kinetic.cluster.stop();
      System.exit(code);
    }
    // YARN fails a driver that exits or that never starts Spark, and shows only what main throws.
    if (code != 0) {
      throw new Failures.Reported(kinetic.failure + "\nexit code " + code);
    }
    kinetic.cluster.session("kinetic", Map.of());
    kinetic.cluster.stop();
  }

  /**
   * Runs one command in this JVM, on its Spark session if it has one, which is left running.
   *
   * @return the exit code: 0, 2 for a fault in the user's input, and 1 for anything else
   */
  public static int run(PrintStream out, PrintStream err, String... args) {
    return new Kinetic(out, err).execute(args);
  }

  /** The commands and their options, for a caller that parses arguments before it hands them on. */
  public static CommandLine commandLine() {
    return new Kinetic(System.out, System.err).commands(COMMANDS);
  }

  /** Picocli is slow to read a command's annotations, so it gets only the one that is named. */
  private static List<Class<?>> commandsFor(String... args) {
    for (Class<?> command : COMMANDS) {
      if (args.length > 0
          && command != HelpCommand.class
          && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private CommandLine commands(List<Class<?>> offered) {
    CommandLine commands = new CommandLine(this);
    offered.forEach(commands::addSubcommand);
    return commands
        .setOut(new PrintWriter(out, true, StandardCharsets.UTF_8))
        .setErr(new PrintWriter(err, true, StandardCharsets.UTF_8))
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setExecutionStrategy(this::runParsed)
        .setParameterExceptionHandler((fault, given) -> fail(fault))
        .setExecutionExceptionHandler((fault, command, parsed) -> fail(fault));
  }

  private int execute(String... args) {
    CommandLine commands = commands(commandsFor(args));
    if (args.length == 0) {
      commands.usage(commands.getErr());
      return Failures.BAD_INPUT;
    }
    try {
      int code = commands.execute(args);
      return code == 0 && out.checkError() ? fail(new Failures.LostOutput()) : code;
    } catch (OutOfMemoryError | LinkageError fault) {
      return fail(fault);
    }
  }

  private int runParsed(ParseResult parsed) {
    ParseResult command = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    runsStages = command.commandSpec().userObject() instanceof SparkCommand;
    try (HadoopSettings unused = HadoopSettings.apply(SparkOptions.givenTo(command))) {
      return new RunLast().execute(parsed);
    } catch (InputException fault) {
      return fail(fault);
    }
  }

  /** A driver's log reaches the submitter in YARN's diagnostics, and must not blame the user. */
  private String farewell() {
    if (Cluster.holdsDriver()) {
      return "The cluster stopped the driver.";
    }
    return runsStages ? Failures.RESUMES : Failures.INTERRUPTED;
  }

  private int fail(Throwable fault) {
    Failures.Explanation explanation = Failures.explain(fault, cluster.scratch());
    failure = "kinetic: " + explanation.message();
    err.println(Console.CLEAR_LINE + failure);
    return explanation.exitCode();
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"kinetic " + Release.version()};
    }
  }
}
