package dev.kinetic.spark.input;

import static dev.kinetic.spark.input.WantedColumns.ABSENT;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What each column of one file means for a population. Columns are numbered as in the header.
 *
 * @param header the file's own names, and then those of its path
 * @param pathValues the values of the latter, which hold for all its rows
 * @param row the column of each number of an agent's row, or {@code ABSENT} for a trait
 * @param id the column of ids, or {@code ABSENT}
 * @param where the {@linkplain Cell#label labels} that a row must have, by column
 * @param frames the columns that must not change from agent to agent
 */
record AgentColumns(
    WantedAgents wanted,
    List<String> header,
    List<String> pathValues,
    List<Integer> row,
    int id,
    Map<Integer, Set<String>> where,
    List<Integer> frames)
    implements Serializable {

  static AgentColumns of(
      WantedAgents wanted, Table table, Map<String, String> path, Consumer<String> warnings) {
    List<String> header = new ArrayList<>(table.header());
    List<String> pathValues = new ArrayList<>();
    path.forEach(
        (name, value) -> {
          if (ColumnNames.find(header, name).isEmpty()) {
            header.add(name);
            pathValues.add(value);
          }
        });
    String place = table.headerPlace();
    int[] found = wanted.columns().locate(place, header);
    table.warnings().forEach(warnings);
    wanted.columns().surplusAxis(place, header, found).ifPresent(warnings);
    List<Integer> row = Arrays.stream(found, 0, found.length - 1).boxed().toList();
    int id = found[found.length - 1];
    Map<Integer, Set<String>> where = where(wanted, place, header);
    List<Integer> frames =
        IntStream.range(0, wanted.reading().allFrames() ? 0 : header.size())
            .filter(column -> !row.contains(column) && column != id && !where.containsKey(column))
            .filter(
                column ->
                    (column < table.header().size() && table.tellsFrames(column))
                        || Frames.isToldBy(header.get(column), id != ABSENT))
            .filter(column -> column >= table.header().size() || table.obstacle(column).isEmpty())
            .boxed()
            .toList();
    AgentColumns columns = new AgentColumns(wanted, header, pathValues, row, id, where, frames);
    columns.refuseObstacles(table);
    columns.warnOfAbsentTraits(place, warnings);
    return columns;
  }

  boolean hasIds() {
    return id != ABSENT;
  }

  /** How many columns stand in the file itself. */
  int inFile() {
    return header.size() - pathValues.size();
  }

  /** The columns of the file itself that are read. */
  Set<Integer> read(boolean withRow) {
    Set<Integer> read = new TreeSet<>(withRow ? row : List.of());
    read.add(id);
    read.addAll(where.keySet());
    read.addAll(frames);
    read.removeIf(column -> column == ABSENT || column >= inFile());
    return read;
  }

  /** The values of the path that go into the agents' rows and ids. */
  List<String> pathValuesKept() {
    return IntStream.range(inFile(), header.size())
        .filter(column -> row.contains(column) || column == id)
        .mapToObj(column -> header.get(column) + "=" + pathCell(column).text())
        .toList();
  }

  Cell pathCell(int column) {
    return new TextCell(pathValues.get(column - inFile()));
  }

  /** Whether the path alone shows that no row of the file is wanted. */
  boolean isRuledOutByPath() {
    return where.entrySet().stream()
        .filter(filter -> filter.getKey() >= inFile())
        .anyMatch(filter -> !filter.getValue().contains(pathCell(filter.getKey()).label()));
  }

  private static Map<Integer, Set<String>> where(
      WantedAgents wanted, String place, List<String> header) {
    Map<Integer, Set<String>> where = new TreeMap<>();
    for (var filter : wanted.reading().where().entrySet()) {
      List<Integer> places = ColumnNames.find(header, filter.getKey());
      if (places.size() != 1) {
        throw new InputException(
            (place + ": column " + Cells.quote(filter.getKey()) + " of simulation.initial.where ")
                + (places.isEmpty() ? "is missing" : "stands twice")
                + ("; the header has " + ColumnNames.quote(header)));
      }
      where.put(
          places.get(0),
          filter.getValue().stream()
              .map(value -> new TextCell(value).label())
              .collect(Collectors.toSet()));
    }
    return where;
  }

  private void refuseObstacles(Table table) {
    for (int column : read(true)) {
      String obstacle = table.obstacle(column).orElse(null);
      if (obstacle != null) {
        throw new InputException(
            table.headerPlace() + ", column " + header.get(column) + ": " + obstacle);
      }
    }
  }

  private void warnOfAbsentTraits(String place, Consumer<String> warnings) {
    List<String> traits = wanted.shape().traits();
    for (int trait = 0; trait < traits.size(); trait++) {
      String name = traits.get(trait);
      if (row.get(wanted.shape().width() + trait) == ABSENT
          && !wanted.reading().columns().containsKey(name)) {
        warnings.accept(
            (place + ": there is no column " + name + ", so every agent has this trait's default, ")
                + wanted.traitDefaults().get(trait));
      }
    }
  }
}
