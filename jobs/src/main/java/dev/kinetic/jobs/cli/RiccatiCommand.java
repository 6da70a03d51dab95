package dev.kinetic.jobs.cli;

import static java.util.stream.Collectors.joining;

import dev.kinetic.core.InputException;
import dev.kinetic.core.riccati.Riccati;
import dev.kinetic.spark.input.RiccatiFile;
import dev.kinetic.spark.input.UserFile;
import java.util.Arrays;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "riccati",
    description = "Solves a discrete Riccati equation for X and K, where u = -Kx.")
final class RiccatiCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "A JSON object with the matrices A, B, Q and R, and any cross term N.")
  private String path = "";

  @Mixin SparkOptions spark = new SparkOptions();

  @Override
  public void run() {
    RiccatiFile file = new RiccatiFile(new UserFile(path));
    String solutions =
        file.equations().stream()
            .map(RiccatiCommand::solve)
            .map(RiccatiCommand::json)
            .collect(joining(",\n"));
    out().println(file.isList() ? "[" + solutions + "]" : solutions);
  }

  private static Riccati.Solution solve(RiccatiFile.Equation given) {
    try {
      return Riccati.solve(given.a(), given.b(), given.q(), given.r(), given.n());
    } catch (InputException e) {
      throw new InputException(given.place() + ": " + e.getMessage(), e);
    }
  }

  private static String json(Riccati.Solution solution) {
    return ("{\n  \"X\": " + json(solution.x()) + ",\n  \"K\": " + json(solution.k()))
        + (",\n  \"residual\": " + solution.residual() + "\n}");
  }

  /** A row a line, which no JSON library prints. */
  private static String json(double[][] matrix) {
    return Arrays.stream(matrix).map(Arrays::toString).collect(joining(",\n        ", "[", "]"));
  }
}
