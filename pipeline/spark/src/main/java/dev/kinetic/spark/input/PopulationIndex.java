package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The first pass over a population, which finds where each piece stands in the whole.
 *
 * @param hasTextIds whether some id is other than a whole number in its usual spelling
 */
record PopulationIndex(List<Placed> pieces, long agents, boolean hasTextIds) {
  /** A piece, with the count of rows before it in its file and of agents before it in all. */
  record Placed(Piece piece, long rowsBefore, long firstAgent) implements Serializable {
    Rows open(Storage storage) throws IOException {
      return piece.open(storage, rowsBefore);
    }

    InputException unreadable(IOException cause) {
      return UserFile.unreadable(Storage.show(piece.file()), cause);
    }
  }

  private record Count(
      Piece piece, long rows, long agents, boolean hasTextIds, @Nullable String fault)
      implements Serializable {}

  static PopulationIndex of(
      JavaSparkContext spark, Storage storage, List<Piece> pieces, int idColumn) {
    List<Count> counts = count(spark, storage, pieces, idColumn);
    Set<Path> faulty =
        counts.stream()
            .filter(count -> count.fault != null)
            .map(count -> count.piece.file())
            .collect(Collectors.toSet());
    if (!faulty.isEmpty()) {
      // A cut may have fallen within a quoted cell. Reading such a file in one piece either
      // succeeds, or finds the true row of the fault.
      List<Piece> uncut =
          pieces.stream().map(p -> faulty.contains(p.file()) ? p.whole() : p).distinct().toList();
      counts = count(spark, storage, uncut, idColumn);
    }
    return place(counts);
  }

  private static PopulationIndex place(List<Count> counts) {
    List<Placed> placed = new ArrayList<>();
    Path file = null;
    long rows = 0;
    long agents = 0;
    for (Count count : counts) {
      if (count.fault != null) {
        throw new InputException(count.fault);
      }
      rows = Objects.equals(file, count.piece.file()) ? rows : 0;
      file = count.piece.file();
      placed.add(new Placed(count.piece, rows, agents));
      rows += count.rows;
      agents += count.agents;
    }
    return new PopulationIndex(placed, agents, counts.stream().anyMatch(Count::hasTextIds));
  }

  private static List<Count> count(
      JavaSparkContext spark, Storage storage, List<Piece> pieces, int idColumn) {
    return spark
        .parallelize(pieces, Math.max(1, pieces.size()))
        .map(piece -> count(storage, piece, idColumn))
        .collect();
  }

  private static Count count(Storage storage, Piece piece, int idColumn) {
    try (Rows rows = piece.open(storage, 0)) {
      long agents = 0;
      boolean hasTextIds = false;
      for (; rows.next(); agents++) {
        if (piece.hasIds()) {
          String id = rows.text(idColumn);
          hasTextIds = hasTextIds || !isLong(id);
        }
      }
      return new Count(piece, rows.passed(), agents, hasTextIds, null);
    } catch (IOException e) {
      throw UserFile.unreadable(Storage.show(piece.file()), e);
    } catch (InputException e) {
      return new Count(piece, 0, 0, false, e.getMessage());
    }
  }

  /** 007 and +7 are text, since they would not come back as they were written. */
  private static boolean isLong(String id) {
    try {
      return Long.toString(Long.parseLong(id)).equals(id);
    } catch (NumberFormatException e) {
      return false;
    }
  }
}
