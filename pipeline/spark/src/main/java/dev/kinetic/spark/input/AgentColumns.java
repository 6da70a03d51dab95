package dev.kinetic.spark.input;

import static dev.kinetic.spark.input.WantedColumns.ABSENT;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * @param row the column of each number of an agent's row, or {@code ABSENT} for a trait or a
 *     velocity
 * @param id the column of ids, or {@code ABSENT}
 * @param frame the column that numbers the frames, or {@code ABSENT} unless agents are followed
 * @param where the {@linkplain Cell#label labels} that a row must have, by column
 * @param frames the columns that must not change from agent to agent
 */
record AgentColumns(
    WantedAgents wanted,
    List<String> header,
    List<String> pathValues,
    List<Integer> row,
    int id,
    int frame,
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
    Optional<Integer> named = namedFrame(wanted, place, header);
    List<Integer> tellers =
        IntStream.range(0, header.size())
            .filter(column -> !row.contains(column) && column != id)
            .filter(
                column ->
                    named.equals(Optional.of(column))
                        || (column < table.header().size() && table.tellsFrames(column))
                        || Frames.isToldBy(header.get(column), id != ABSENT))
            .filter(column -> column >= table.header().size() || table.obstacle(column).isEmpty())
            .boxed()
            .toList();
    boolean isOneFrame = !wanted.reading().allFrames() && !wanted.isRecording();
    List<Integer> frames =
        tellers.stream().filter(column -> isOneFrame && !where.containsKey(column)).toList();
    boolean follows =
        wanted.isRecording() || row.subList(0, wanted.shape().width()).contains(ABSENT);
    int frame = follows ? named.or(() -> Frames.likeliest(header, tellers)).orElse(ABSENT) : ABSENT;
    AgentColumns columns =
        new AgentColumns(wanted, header, pathValues, row, id, frame, where, frames);
    if (follows) {
      columns.requireTracks(place);
    }
    columns.refuseObstacles(table);
    columns.warnOfAbsentTraits(place, warnings);
    return columns;
  }

  boolean hasIds() {
    return id != ABSENT;
  }

  /** Whether the velocities must come from the positions in the next frame. */
  boolean lacksVelocities() {
    return row.get(wanted.shape().width() - 1) == ABSENT;
  }

  /** The user's {@code where}, without what picks a frame. */
  Map<String, List<String>> whereInAnyFrame() {
    Map<String, List<String>> others = new TreeMap<>(wanted.reading().where());
    others
        .keySet()
        .removeIf(
            name -> Frames.isToldBy(name, true) || ColumnNames.find(header, name).contains(frame));
    return others;
  }

  /** How many columns stand in the file itself. */
  int inFile() {
    return header.size() - pathValues.size();
  }

  /** The columns of the file itself that are read. */
  Set<Integer> read(boolean withRow) {
    Set<Integer> read =
        new TreeSet<>(withRow || wanted.reading().skipsIncomplete() ? row : List.of());
    read.add(id);
    read.add(frame);
    read.addAll(where.keySet());
    read.addAll(frames);
    read.removeIf(column -> column == ABSENT || column >= inFile());
    return read;
  }

  /** The values of the path that go into the agents' rows and ids. */
  List<String> pathValuesKept() {
    return IntStream.range(inFile(), header.size())
        .filter(column -> row.contains(column) || column == id || column == frame)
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
            (place + ": column " + Cells.quote(filter.getKey()) + " of " + wanted.key("where "))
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

  private static Optional<Integer> namedFrame(
      WantedAgents wanted, String place, List<String> header) {
    String name = wanted.reading().columns().get("frame");
    if (name == null || wanted.shape().traits().contains("frame")) {
      return Optional.empty();
    }
    List<Integer> places = ColumnNames.find(header, name);
    if (places.isEmpty()) {
      throw new InputException(
          (place + ": column " + Cells.quote(name) + ", which " + wanted.key("columns"))
              + (" gives for frame, is missing; the header has " + ColumnNames.quote(header)));
    }
    return Optional.of(places.get(0));
  }

  private void requireTracks(String place) {
    if (id == ABSENT || frame == ABSENT) {
      String name = id == ABSENT ? "id" : "frame";
      throw new InputException(
          (place
                  + ": there is no column "
                  + name
                  + ", so no agent can be followed to its next frame;")
              + (" the header has " + ColumnNames.quote(header) + ".\nName it with ")
              + (wanted.key("columns") + " { " + name + " = ... }."));
    }
    Shape shape = wanted.shape();
    List<Integer> velocities = row.subList(shape.dimension(), shape.width());
    int given = velocities.stream().filter(column -> column != ABSENT).findFirst().orElse(ABSENT);
    if (given != ABSENT && velocities.contains(ABSENT)) {
      throw new InputException(
          (place + ": column v" + (velocities.indexOf(ABSENT) + 1) + " is missing, though ")
              + (Cells.quote(header.get(given))
                  + " gives a velocity; to take all from the positions, set ")
              + (wanted.key("columns.v") + (velocities.indexOf(given) + 1) + " = none"));
    }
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
