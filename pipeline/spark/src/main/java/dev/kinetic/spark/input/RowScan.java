package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Streams the kept rows of a user's files into a job. A fault ends its piece and is told to the
 * driver: thrown, it would be retried and race the earlier ones.
 */
final class RowScan {
  /** Makes something of the row that has this place among all kept ones, or else nothing. */
  @FunctionalInterface
  interface Reader<T> extends Serializable {
    @Nullable T read(AgentRows row, long place);
  }

  private record Fault(long place, String message) implements Serializable {}

  private final Storage storage;
  private final JavaRDD<Piece> pieces;
  private final CollectionAccumulator<Fault> faults;

  RowScan(Storage storage, JavaRDD<Piece> pieces) {
    this.storage = storage;
    this.pieces = pieces;
    faults = pieces.context().collectionAccumulator();
  }

  <T> JavaRDD<T> map(Reader<T> reader) {
    Storage files = storage;
    CollectionAccumulator<Fault> found = faults;
    return pieces.flatMap(
        piece -> new Cursor<>(piece.open(files), piece.firstAgent(), reader, found));
  }

  /** Refuses the first fault that the jobs so far have come across. */
  void requireSound() {
    faults.value().stream()
        .min(Comparator.comparingLong(Fault::place))
        .ifPresent(
            fault -> {
              throw new InputException(fault.message);
            });
  }

  private static final class Cursor<T> implements Iterator<T> {
    private final Reader<T> reader;
    private final CollectionAccumulator<Fault> faults;
    private @Nullable AgentRows rows;
    private long place;
    private @Nullable T next;

    Cursor(AgentRows rows, long first, Reader<T> reader, CollectionAccumulator<Fault> faults) {
      this.rows = rows;
      this.reader = reader;
      this.faults = faults;
      place = first;
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
    }

    @Override
    public boolean hasNext() {
      try {
        while (next == null && rows != null && rows.next()) {
          next = reader.read(rows, place++);
        }
      } catch (InputException e) {
        faults.add(new Fault(place, String.valueOf(e.getMessage())));
      }
      if (next == null) {
        close();
      }
      return next != null;
    }

    @Override
    public T next() {
      T found = hasNext() ? next : null;
      if (found == null) {
        throw new NoSuchElementException();
      }
      next = null;
      return found;
    }

    private void close() {
      if (rows != null) {
        rows.close();
        rows = null;
      }
    }
  }
}
