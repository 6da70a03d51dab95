package dev.kinetic.spark.simulate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * What a simulation has seen. The steps since the last checkpoint are in memory, and earlier ones
 * in <em>segments</em>: for each table, a file for the steps between two checkpoints.
 */
final class History {
  private static final long MOST_PENDING_NUMBERS = 1 << 21;

  /** What an observation's objects weigh beside its numbers. */
  private static final int OVERHEAD_NUMBERS = 32;

  private final Storage storage;
  private final Path folder;
  private final SimulationPlan plan;
  private final List<String> segments;
  private final List<HistoryTable.Entry> pending = new ArrayList<>();
  private Totals totals;

  History(Storage storage, Path folder, SimulationPlan plan, List<String> segments, Totals totals) {
    this.storage = storage;
    this.folder = folder;
    this.plan = plan;
    this.segments = new ArrayList<>(segments);
    this.totals = totals;
  }

  void add(Observation seen) {
    double cost = totals.cost() + seen.readings().terminalCost();
    pending.add(
        new HistoryTable.Entry(seen, plan.time().at(seen.step()), cost, totals.meanPosition(seen)));
    totals = totals.plus(seen, plan.time());
  }

  /** The latest step. There is none straight after a checkpoint. */
  Observation latest() {
    return pending.get(pending.size() - 1).seen();
  }

  Totals totals() {
    return totals;
  }

  /** The steps until memory calls for a checkpoint. */
  double stepsLeft() {
    return Math.max(0, MOST_PENDING_NUMBERS / numbersPerStep() - pending.size());
  }

  /** Moves the steps in memory to a new segment, and returns the names of all. */
  List<String> store() {
    int first = pending.get(0).seen().step();
    String segment = "steps-" + first + "-" + (first + pending.size()) + ".parquet";
    for (HistoryTable table : HistoryTable.values()) {
      write(table, segmentFile(table, segment), List.of());
    }
    pending.clear();
    segments.add(segment);
    return List.copyOf(segments);
  }

  /** Whether every segment can be read to its end. */
  boolean isWhole() {
    try {
      for (HistoryTable table : HistoryTable.values()) {
        for (String segment : segments) {
          try (TableReader reader = Tables.read(storage, segmentFile(table, segment))) {
            while (reader.next()) {
              // Moving on checks each page.
            }
          }
        }
      }
      return true;
    } catch (InputException unreadable) {
      return false;
    }
  }

  /** Writes each table as one file, in which no checkpoint shows. */
  void publish(Path output) {
    for (HistoryTable table : HistoryTable.values()) {
      write(table, Tables.part(new Path(output, table.folder()), 0), segments);
    }
  }

  /** On average, since histograms and tracks come only now and then. */
  private double numbersPerStep() {
    Sampling sampling = plan.sampling();
    Problem problem = plan.problem();
    double bins = sampling.histograms().stream().mapToInt(Sampling.Histogram::bins).sum();
    double tracks = Sampling.TRACKED * (OVERHEAD_NUMBERS + problem.shape().traits().size());
    return (OVERHEAD_NUMBERS + problem.shape().dimension() + problem.observables().size())
        + bins / Math.max(1, sampling.densityEvery())
        + tracks / Math.max(1, sampling.tracksEvery());
  }

  private void write(HistoryTable table, Path file, List<String> earlier) {
    Tables.write(
        storage,
        file,
        table.columns(plan.problem()),
        writer -> {
          earlier.forEach(segment -> copy(segmentFile(table, segment), writer));
          pending.forEach(table.writer(writer, plan));
        });
  }

  private Path segmentFile(HistoryTable table, String segment) {
    return new Path(new Path(folder, table.folder()), segment);
  }

  private void copy(Path file, TableWriter writer) {
    try (TableReader reader = Tables.read(storage, file)) {
      List<Column> columns = reader.columns();
      while (reader.next()) {
        for (int column = 0; column < columns.size(); column++) {
          switch (columns.get(column).type()) {
            case INT, LONG -> writer.putLong(reader.getLong(column));
            case DOUBLE -> writer.putDouble(reader.getDouble(column));
            case STRING -> writer.putString(reader.getString(column));
          }
        }
        writer.endRow();
      }
    }
  }
}
