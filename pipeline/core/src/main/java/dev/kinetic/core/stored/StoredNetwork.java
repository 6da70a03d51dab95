package dev.kinetic.core.stored;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.problem.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A network that {@code kinetic train} stored, for use in a program of your own. It needs neither
 * Spark nor a native library. Immutable, and shared between threads.
 *
 * <pre>{@code
 * StoredNetwork stored = StoredNetwork.load(Path.of("runs/quickstart/networks/policy"));
 * PairStepper stepper = new PairStepper(stored.problem(), stored.controller());
 * }</pre>
 */
@Stable
public final class StoredNetwork {
  private final Problem problem;
  private final Controller controller;

  private StoredNetwork(NetworkFile file) {
    problem = Problem.fromKeys(file.trainedFor());
    controller = file.network().controller(problem.model());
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
      return new StoredNetwork(NetworkFile.parse(Files.readString(file), file.toString()));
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
    return new StoredNetwork(NetworkFile.parse(json, "the network"));
  }

  /** The model and the cost that the network was trained for, without observables. */
  public Problem problem() {
    return problem;
  }

  /**
   * The network as a feedback law for {@link #problem}, with the same bits as in {@code kinetic
   * simulate}. A policy reads each pair's time and each agent's own row.
   */
  public Controller controller() {
    return controller;
  }
}
