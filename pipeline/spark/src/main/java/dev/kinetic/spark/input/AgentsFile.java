package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.store.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * A user's population, read into memory without Spark, in the order of its rows.
 *
 * @param ids as they are written, or else counted from 0
 * @param columns those of a row, each with a value for each agent
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AgentsFile(List<String> ids, double[][] columns) {
  /** The heap that an agent takes at most, for each number of its row and for its id. */
  private static final int BYTES_PER_NUMBER = 80;

  /** Takes every format that {@code simulation.initial.file} does. */
  public static AgentsFile read(
      Storage storage, Initial.File file, Problem problem, Consumer<String> warnings) {
    PopulationFiles files =
        new PopulationFiles(storage, file.path(), WantedAgents.of(problem, file.reading()));
    files.warnings().forEach(warnings);
    if (files.columns().lacksVelocities()) {
      throw new InputException(
          file.path()
              + " has no velocities; the folder `population` of a run that starts from it has them");
    }
    List<Piece> pieces = files.pieces().stream().map(Piece::whole).distinct().toList();
    Census census =
        Census.sum(pieces.stream().map(one -> Census.of(storage, one, Long.MAX_VALUE)).toList());
    census.refuseSeveralFrames(file.path());
    census.describeSkipped().ifPresent(warnings);
    int width = problem.shape().rowWidth();
    int agents = count(census, file.path(), width);
    AgentsFile read = new AgentsFile(new ArrayList<>(), new double[width][agents]);
    double[] row = new double[width];
    for (Piece piece : pieces) {
      try (AgentRows rows = piece.open(storage)) {
        while (read.ids.size() < agents && rows.next()) {
          int agent = read.ids.size();
          rows.readRow(row);
          for (int column = 0; column < width; column++) {
            read.columns[column][agent] = row[column];
          }
          read.ids.add(piece.columns().hasIds() ? rows.id(census.hasTextIds()) : "" + agent);
        }
      }
    }
    return read;
  }

  private static int count(Census census, String path, int width) {
    long most =
        Math.min(
            Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / BYTES_PER_NUMBER / (width + 1));
    if (census.agents() == 0) {
      throw new InputException(path + " holds no agent");
    }
    if (census.agents() > most) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s holds %,d agents, and the heap has room for %,d; raise it with --conf spark.driver.memory",
              path,
              census.agents(),
              most));
    }
    return (int) census.agents();
  }
}
