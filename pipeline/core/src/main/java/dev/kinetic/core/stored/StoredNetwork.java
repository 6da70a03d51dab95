package dev.kinetic.core.stored;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A network that {@code kinetic train} stored, for use in a program of your own. It needs neither
 * Spark nor a native library. Immutable, and shared between threads.
 *
 * <pre>{@code
 * StoredNetwork stored = StoredNetwork.load(Path.of("runs/quickstart/networks/policy"));
 * double[][] controls = stored.control(time, dt, agents);
 * }</pre>
 */
@Stable
public final class StoredNetwork {
  private final NetworkFile file;
  private final Problem problem;
  private final Controller controller;

  /** The parameters that a policy must yet be told. */
  private final List<String> untold;

  private StoredNetwork(NetworkFile file, Problem problem, List<String> untold) {
    this.file = file;
    this.problem = problem;
    this.untold = untold;
    controller = file.controller(problem);
  }

  private static StoredNetwork of(NetworkFile file) {
    Problem problem = Problem.fromKeys(file.trainedFor());
    return new StoredNetwork(file, problem, file.toldParameters(problem));
  }

  /**
   * Reads a network of any kind, which this or an earlier release stored.
   *
   * @param path a {@code network.json}, or the folder that holds it
   * @throws InputException if the file is missing, damaged or of a later format, or if it names a
   *     model in Java that is not on the class path
   */
  public static StoredNetwork load(Path path) {
    Path file = Files.isDirectory(path) ? path.resolve(NetworkFile.NAME) : path;
    try {
      return of(NetworkFile.parse(Files.readString(file), file.toString()));
    } catch (IOException e) {
      throw new InputException(file + " cannot be read: " + e, e);
    }
  }

  /**
   * Reads a network from the text of its {@code network.json}.
   *
   * @throws InputException as {@link #load} does
   */
  public static StoredNetwork parse(String json) {
    return of(NetworkFile.parse(json, "the network"));
  }

  /**
   * The model and the cost that the network was trained for, without observables. A parameter that
   * was uncertain is at the middle of its range, unless {@link #withParameters} gave it.
   */
  public Problem problem() {
    return problem;
  }

  /**
   * The same network where some parameters have other values. A policy learns of those that it
   * sees, and a network for pairs takes them as its model's.
   *
   * @throws InputException if the problem has no such parameter, or is invalid at these values
   */
  public StoredNetwork withParameters(Map<String, Double> values) {
    return new StoredNetwork(
        file,
        problem.with(values),
        untold.stream().filter(name -> !values.containsKey(name)).toList());
  }

  /**
   * The network as a feedback law for {@link #problem}, with the same bits as in {@code kinetic
   * simulate}. A policy reads each pair's time and each agent's own row. One that sees means or
   * neighbours cannot steer a pair alone, and needs {@link #control}.
   *
   * @throws InputException if a policy sees an uncertain parameter that {@link #withParameters} has
   *     not given
   */
  public Controller controller() {
    if (!untold.isEmpty()) {
      throw new InputException(
          "the policy must be told " + String.join(" and ", untold) + "; call withParameters");
    }
    return controller;
  }

  /**
   * The control of every agent of a population, each as a row with a value an axis. Means and
   * neighbours are those of these agents, and a network for pairs is averaged over all partners.
   *
   * @param dt the time step, which only a network for pairs reads
   * @param agents a row for each, with the values that the shape's {@code rowNames()} lists
   * @throws InputException as {@link #controller} does, if a row has another length or a value that
   *     is not finite, or if over 20,000 agents would each have to meet all others
   */
  public double[][] control(double time, double dt, double[][] agents) {
    List<String> names = problem.shape().rowNames();
    for (double[] row : agents) {
      if (row.length != names.size()) {
        throw new InputException(
            "an agent has the values " + names + ", not " + Arrays.toString(row));
      }
    }
    double[][] columns = Columns.transposed(List.of(agents), names.size());
    double[][] u = new PopulationControl(problem, controller()).at(time, dt, columns);
    return Columns.transposed(List.of(u), agents.length);
  }
}
