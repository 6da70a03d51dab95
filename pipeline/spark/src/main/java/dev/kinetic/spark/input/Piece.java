package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.io.Serializable;

/**
 * A stretch of a population file, with the meaning of its columns and its place in the whole.
 *
 * @param rowsBefore the rows before it in its file, or 0 until {@link PopulationIndex} has counted
 * @param firstAgent the agents before it in all files, likewise
 */
record Piece(Stretch stretch, AgentColumns columns, long rowsBefore, long firstAgent)
    implements Serializable {
  AgentRows open(Storage storage) {
    return new AgentRows(stretch.open(storage, rowsBefore, columns.read(true)), columns);
  }

  /** For a pass that needs no agent's state or traits, which Parquet then need not decode. */
  AgentRows openWithoutRows(Storage storage) {
    return new AgentRows(stretch.open(storage, rowsBefore, columns.read(false)), columns);
  }

  Piece whole() {
    return new Piece(stretch.whole(), columns, 0, 0);
  }

  Piece after(long rows, long agents) {
    return new Piece(stretch, columns, rows, agents);
  }
}
