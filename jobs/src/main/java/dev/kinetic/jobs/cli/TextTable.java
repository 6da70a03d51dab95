package dev.kinetic.jobs.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Rows of text in aligned columns: the first to the left, the others to the right. Columns stand in
 * the order in which they were first put, and one that is blank throughout is left out.
 */
final class TextTable {
  private final List<Map<String, String>> rows = new ArrayList<>();

  /** Starts a row. */
  void row() {
    rows.add(new LinkedHashMap<>());
  }

  /** Starts a row with its first cell. */
  void row(String heading, String cell) {
    row();
    put(heading, cell);
  }

  /** Sets a cell of the last row. */
  void put(String heading, String cell) {
    rows.get(rows.size() - 1).put(heading, cell);
  }

  boolean hasRows() {
    return !rows.isEmpty();
  }

  @Override
  public String toString() {
    Map<String, Integer> widths = new LinkedHashMap<>();
    for (Map<String, String> row : rows) {
      row.forEach((heading, cell) -> widths.merge(heading, cell.length(), Math::max));
    }
    widths.values().removeIf(width -> width == 0);
    widths.replaceAll((heading, width) -> Math.max(width, heading.length()));
    return Stream.concat(
            Stream.of(line(widths, heading -> heading)),
            rows.stream().map(row -> line(widths, heading -> row.getOrDefault(heading, ""))))
        .collect(joining("\n"));
  }

  private static String line(Map<String, Integer> widths, UnaryOperator<String> cells) {
    StringBuilder line = new StringBuilder();
    widths.forEach(
        (heading, width) -> {
          String cell = cells.apply(heading);
          String gap = " ".repeat(width - cell.length());
          line.append(line.isEmpty() ? cell + gap : "   " + gap + cell);
        });
    return line.toString().stripTrailing();
  }
}
