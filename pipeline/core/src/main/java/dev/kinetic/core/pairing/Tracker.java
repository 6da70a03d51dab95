package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the tracked agents in tiles. */
final class Tracker {
  private static final int LOW_BITS = (1 << 15) - 1;

  private final Shape shape;
  private final Set<Integer> tracked;

  /** By the low bits of an id: whether it is worth looking up. */
  private final boolean[] likely = new boolean[LOW_BITS + 1];

  Tracker(Shape shape, Sampling sampling) {
    this.shape = shape;
    tracked = Set.copyOf(sampling.tracked());
    tracked.forEach(agent -> likely[agent & LOW_BITS] = true);
  }

  void track(Tile tile, int step, Map<Integer, Observation.Track> tracks) {
    if (tile.tracked == null) {
      tile.tracked =
          IntStream.range(0, tile.size).filter(slot -> isTracked(tile.agentAt(slot))).toArray();
    }
    for (int slot : tile.tracked) {
      int agent = tile.agentAt(slot);
      tracks.put(
          agent, new Observation.Track(step, agent, trackedColumns(tile, tile.laneOf(slot))));
    }
  }

  private boolean isTracked(int agent) {
    return likely[agent & LOW_BITS] && tracked.contains(agent);
  }

  private List<Double> trackedColumns(Tile tile, int lane) {
    List<Double> state = new ArrayList<>();
    for (int column = 0; column < shape.rowWidth(); column++) {
      if (column >= shape.width() || column % shape.dimension() < Sampling.MAX_AXES) {
        state.add(tile.columns[column][lane]);
      }
    }
    return state;
  }
}
