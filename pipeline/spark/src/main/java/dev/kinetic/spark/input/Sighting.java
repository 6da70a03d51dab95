package dev.kinetic.spark.input;

import dev.kinetic.spark.store.TableWriter;

/**
 * One agent in one frame, with what its next frames tell of it.
 *
 * @param row its state and traits. A velocity is NaN if there is no next position to give it.
 * @param dt the time until the agent's next frame, or NaN if it is not in that
 * @param rate the change of its driven state over that time, divided by it, or NaN
 */
@SuppressWarnings("ArrayRecordComponent")
record Sighting(String id, double frame, double[] row, double dt, double[] rate) {
  boolean hasState() {
    for (double number : row) {
      if (Double.isNaN(number)) {
        return false;
      }
    }
    return true;
  }

  boolean hasRate() {
    return !Double.isNaN(rate[0]);
  }

  /** Writes the id and the row. */
  TableWriter put(TableWriter writer, boolean hasTextIds) {
    // Beside a frame with whole ids, another may have ids of text, and then all are as written.
    TableWriter named =
        hasTextIds
            ? writer.putString(id)
            : writer.putLong(Long.parseLong(new TextCell(id).label()));
    return named.putDoubles(row, 0, row.length);
  }
}
