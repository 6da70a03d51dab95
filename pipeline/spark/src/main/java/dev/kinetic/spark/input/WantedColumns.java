package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that a reader wants, and how to find them among a file's names.
 *
 * @param required the columns of numbers that must be there
 * @param optional the columns that may be there, which come after those in a reader's numbering
 * @param renamed the file's own name for a column, where the user gave one
 * @param block the place in a scenario of the keys that say how to read the file
 * @param advice what ends a message about a missing column
 */
record WantedColumns(
    List<String> required,
    List<String> optional,
    Map<String, String> renamed,
    int dimension,
    String block,
    String advice)
    implements Serializable {
  static final int ABSENT = -1;

  /** As the file's name for an optional column, this says to do without it. */
  static final String NONE = "none";

  /** The places in a header of those required columns that it has. */
  List<Integer> requiredIn(List<String> header) {
    return candidates(header).subList(0, required.size()).stream()
        .flatMap(places -> places.stream().limit(1))
        .toList();
  }

  /** The place in the header of each wanted column, or {@link #ABSENT} for an optional one. */
  int[] locate(String place, List<String> header) {
    List<String> names = names();
    List<List<Integer>> candidates = candidates(header);
    int[] found = new int[names.size()];
    for (int column = 0; column < found.length; column++) {
      String name = names.get(column);
      List<Integer> places = candidates.get(column);
      if (places.size() > 1) {
        throw new InputException(
            (place + ": columns " + (places.get(0) + 1) + " and " + (places.get(1) + 1))
                + (" both stand for " + name + "; rename or remove one"));
      }
      String own = renamed.getOrDefault(name, NONE);
      if (places.isEmpty() && !own.equals(NONE)) {
        throw new InputException(
            (place + ": column " + Cells.quote(own) + ", which " + block + ".columns gives")
                + (" for " + name + ", is missing; the header has " + ColumnNames.quote(header)));
      }
      if (places.isEmpty() && column < required.size()) {
        throw new InputException(
            (place + ": column " + name + " is missing; the model needs " + describe())
                + (", and the header has " + ColumnNames.quote(header) + advice));
      }
      found[column] = places.isEmpty() ? ABSENT : places.get(0);
    }
    return found;
  }

  /** A warning if the header starts before the model's first axis, or goes on past its last. */
  Optional<String> surplusAxis(String file, List<String> header, int[] used) {
    List<String> next = List.of("x0", "xa0", "x" + (dimension + 1), "xa" + (dimension + 1));
    return IntStream.range(0, header.size())
        .filter(column -> Arrays.stream(used).noneMatch(taken -> taken == column))
        .mapToObj(header::get)
        .filter(name -> next.contains(ColumnNames.standard(name)))
        .findFirst()
        .map(name -> file + ": column " + name + " is not used, as the axes are 1 to " + dimension);
  }

  String describe() {
    return ColumnNames.abridge(required);
  }

  private List<String> names() {
    return Stream.concat(required.stream(), optional.stream()).toList();
  }

  /** For each wanted column, the places in the header that may stand for it. */
  private List<List<Integer>> candidates(List<String> header) {
    List<String> names = names();
    List<String> plain = header.stream().map(ColumnNames::plain).toList();
    List<String> standard = header.stream().map(ColumnNames::standard).toList();
    Set<Integer> given = new HashSet<>();
    renamed.values().forEach(own -> given.addAll(ColumnNames.find(header, own)));
    List<List<Integer>> candidates = new ArrayList<>();
    for (String name : names) {
      if (renamed.containsKey(name)) {
        candidates.add(ColumnNames.find(header, renamed.get(name)));
        continue;
      }
      // Beside x1 and x2, a column y is some other quantity. And traits m and M are two.
      String wanted = ColumnNames.plain(name);
      candidates.add(
          ColumnNames.places(plain.contains(wanted) ? plain : standard, wanted).stream()
              .filter(place -> !given.contains(place))
              .filter(place -> header.get(place).equals(name) || !names.contains(header.get(place)))
              .toList());
    }
    return candidates;
  }
}
