package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The first pass over a population, which finds where each piece stands in the whole.
 *
 * @param pieces those that hold an agent, each with its place
 */
record PopulationIndex(List<Piece> pieces, Census census) {
  /** A fault comes back as a value: thrown, it would be retried and race the earlier ones. */
  private record Count(Piece piece, Census census, @Nullable String fault) implements Serializable {
    Path file() {
      return piece.stretch().file();
    }
  }

  static PopulationIndex of(
      JavaSparkContext spark, Storage storage, List<Piece> pieces, int tasks) {
    List<Count> counts = count(spark, storage, pieces, tasks);
    Set<Path> faulty =
        counts.stream()
            .filter(count -> count.fault != null)
            .map(Count::file)
            .collect(Collectors.toSet());
    if (!faulty.isEmpty()) {
      // A cut may have fallen within a quoted cell. Reading such a file in one piece either
      // succeeds, or finds the true row of the fault.
      List<Piece> uncut =
          pieces.stream()
              .map(piece -> faulty.contains(piece.stretch().file()) ? piece.whole() : piece)
              .distinct()
              .toList();
      counts = count(spark, storage, uncut, tasks);
    }
    return place(counts);
  }

  /** The pieces, for at most so many tasks. */
  JavaRDD<Piece> spread(JavaSparkContext spark, int tasks) {
    return spark.parallelize(pieces, Math.max(1, Math.min(tasks, pieces.size())));
  }

  private static PopulationIndex place(List<Count> counts) {
    List<Piece> placed = new ArrayList<>();
    Path file = null;
    long lines = 0;
    long agents = 0;
    for (Count count : counts) {
      if (count.fault != null) {
        throw new InputException(count.fault);
      }
      lines = Objects.equals(file, count.file()) ? lines : 0;
      file = count.file();
      if (count.census.agents() > 0) {
        placed.add(count.piece.after(lines, agents));
      }
      lines += count.census.lines();
      agents += count.census.agents();
    }
    return new PopulationIndex(placed, Census.sum(counts.stream().map(Count::census).toList()));
  }

  private static List<Count> count(
      JavaSparkContext spark, Storage storage, List<Piece> pieces, int tasks) {
    return spark
        .parallelize(pieces, Math.max(1, Math.min(tasks, pieces.size())))
        .map(piece -> count(storage, piece))
        .collect();
  }

  private static Count count(Storage storage, Piece piece) {
    try {
      return new Count(piece, Census.of(storage, piece, Long.MAX_VALUE), null);
    } catch (InputException e) {
      return new Count(piece, new Census(), e.getMessage());
    }
  }
}
