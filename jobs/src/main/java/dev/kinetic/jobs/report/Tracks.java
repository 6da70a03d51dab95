package dev.kinetic.jobs.report;

import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A sample of a simulation's agents.
 *
 * @param columns for each of the state's first columns, its value by frame and then by agent
 * @param traits for each trait, its value by agent
 */
record Tracks(
    List<Double> time, Map<String, List<List<Double>>> columns, Map<String, List<Double>> traits) {
  private static final int PATHS_ON_A_LINE = 80;

  static Tracks read(OutputTables tables, Shape shape, Resolution resolution) {
    // Paths on a line need few agents and many times, and a swarm in a plane the opposite.
    boolean isLine = shape.width() == 1;
    int agents = isLine ? Math.min(PATHS_ON_A_LINE, resolution.agents()) : resolution.agents();
    Tracks tracks = new Tracks(new ArrayList<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    Stream.of("x1", "x2", "v1", "v2")
        .filter(shape.columnNames()::contains)
        .forEach(column -> tracks.columns.put(column, new ArrayList<>()));
    shape.traits().forEach(trait -> tracks.traits.put(trait, new ArrayList<>()));
    Map<Long, Integer> ids = new HashMap<>();
    tables.forSomeSteps(
        "tracks",
        isLine ? resolution.frames() : resolution.frames() / 3,
        row -> {
          // Every step lists the same agents, in the same order.
          ids.putIfAbsent(row.getLong("agent"), ids.size());
          int agent = Objects.requireNonNull(ids.get(row.getLong("agent")));
          if (agent == 0) {
            tracks.time.add(Resolution.roundTime(row.getDouble("time")));
            tracks.columns.values().forEach(frames -> frames.add(new ArrayList<>()));
          }
          if (agent < agents) {
            tracks.columns.forEach(
                (column, frames) -> frames.get(frames.size() - 1).add(row.getDouble(column)));
          }
          if (agent < agents && tracks.time.size() == 1) {
            tracks.traits.forEach(
                (trait, values) -> values.add(Resolution.round(row.getDouble(trait), 6)));
          }
        });
    tracks.columns.values().forEach(frames -> frames.replaceAll(Resolution::roundToSpread));
    return tracks;
  }

  List<List<Double>> frames(String column) {
    return Objects.requireNonNull(columns.get(column));
  }
}
