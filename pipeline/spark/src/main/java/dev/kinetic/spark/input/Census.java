package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What a pass over some rows has found, short of reading the agents' numbers. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int VALUES_SHOWN = 4;

  /** The first few values of each column that tells frames apart, among the rows kept. */
  private final Map<String, Set<String>> frames = new LinkedHashMap<>();

  /** The first few values of each column that picks rows, among the rows left out. */
  private final Map<String, Set<String>> leftOut = new LinkedHashMap<>();

  private long lines;
  private long rows;
  private long agents;
  private long skipped;
  private boolean hasTextIds;

  static Census of(Storage storage, Piece piece, long mostRows) {
    Census census = new Census();
    try (AgentRows cursor = piece.openWithoutRows(storage)) {
      while (census.rows < mostRows && cursor.nextRow()) {
        census.count(cursor, piece.columns());
      }
      census.lines = cursor.passed();
    }
    return census;
  }

  static Census sum(List<Census> parts) {
    Census sum = new Census();
    for (Census part : parts) {
      part.frames.forEach((name, values) -> values.forEach(v -> note(sum.frames, name, v)));
      part.leftOut.forEach((name, values) -> values.forEach(v -> note(sum.leftOut, name, v)));
      sum.lines += part.lines;
      sum.rows += part.rows;
      sum.agents += part.agents;
      sum.skipped += part.skipped;
      sum.hasTextIds |= part.hasTextIds;
    }
    return sum;
  }

  /** The rows as a message numbers them, blank ones and the header included. */
  long lines() {
    return lines;
  }

  /** The rows of data, kept or not. */
  long rows() {
    return rows;
  }

  long agents() {
    return agents;
  }

  /** Says how many rows were skipped, if any were. */
  void reportSkipped(Draft draft) {
    describeSkipped().ifPresent(draft::warn);
    if (skipped > 0) {
      draft.detail("rows_skipped", skipped);
    }
  }

  Optional<String> describeSkipped() {
    return skipped == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "left out %,d of %,d rows, which lack a number",
                skipped,
                skipped + agents));
  }

  /** Whether some id is other than a whole number. */
  boolean hasTextIds() {
    return hasTextIds;
  }

  void refuseSeveralFrames(String location) {
    frames.forEach(
        (column, values) -> {
          if (values.size() > 1) {
            throw Frames.several(location, column, values);
          }
        });
  }

  /** What ends a message about too few rows: what the others hold, such as "frame is 0, 1". */
  String describeLeftOut(WantedAgents wanted) {
    if (leftOut.isEmpty()) {
      return skipped > 0 ? "; " + skipped + " rows lack a number" : "";
    }
    return "; in the rows that "
        + wanted.key("where")
        + " leaves out, "
        + leftOut.entrySet().stream()
            .map(column -> column.getKey() + " is " + show(column.getValue()))
            .collect(Collectors.joining(", and "));
  }

  static String show(Collection<String> values) {
    return values.stream()
            .limit(VALUES_SHOWN)
            .map(value -> value.matches("[\\d.E-]{1,30}") ? value : Cells.quote(value))
            .collect(Collectors.joining(", "))
        + (values.size() > VALUES_SHOWN ? ", ..." : "");
  }

  private void count(AgentRows row, AgentColumns columns) {
    rows++;
    if (!row.isKept()) {
      for (int column : columns.where().keySet()) {
        note(leftOut, columns.header().get(column), row.label(column));
      }
      return;
    }
    if (row.isSkipped()) {
      skipped++;
      return;
    }
    agents++;
    hasTextIds |= columns.hasIds() && !row.hasWholeId();
    for (int column : columns.frames()) {
      note(frames, columns.header().get(column), row.label(column));
    }
  }

  private static void note(Map<String, Set<String>> seen, String column, String value) {
    Set<String> values = seen.computeIfAbsent(column, name -> new LinkedHashSet<>());
    if (values.size() <= VALUES_SHOWN) {
      values.add(value);
    }
  }
}
