package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The columns that a reader needs, and how to find them among a file's names.
 *
 * @param numbers the columns of numbers, all of which must be there
 * @param optional the columns that may be there, which come after those in a reader's numbering
 */
record RequiredColumns(List<String> numbers, List<String> optional, int dimension)
    implements Serializable {
  static final int ABSENT = -1;

  private static final Pattern UNIT = Pattern.compile("(?<=.)(\\([^\\d)].*\\)|\\[[^\\d\\]].*])$");
  private static final Pattern DECORATION = Pattern.compile("[\\s\\p{Z}\\p{Cf}_#'\"-]");

  /** x, y, z, vx, vy, vz and v, followed in a file of pairs by the agent's letter. */
  private static final Pattern AXIS_NAME = Pattern.compile("(v?)([xyz]?)([ab]?)");

  /** x1.. and v1.., then an optional id. */
  static RequiredColumns population(Shape shape) {
    return new RequiredColumns(shape.columnNames(), List.of("id"), shape.dimension());
  }

  /** dt, the first agent's state, then its partner's. */
  static RequiredColumns pairs(Shape shape) {
    List<String> names = new ArrayList<>(List.of("dt"));
    for (String agent : List.of("a", "b")) {
      shape.columnNames().forEach(name -> names.add(name.charAt(0) + agent + name.substring(1)));
    }
    return new RequiredColumns(List.copyOf(names), List.of(), shape.dimension());
  }

  /** How many of the needed columns a line names. */
  int countIn(List<String> header) {
    List<String> names =
        header.stream().map(RequiredColumns::plain).map(RequiredColumns::standard).toList();
    return (int) numbers.stream().filter(names::contains).count();
  }

  /** The place in the header of each wanted column, or {@link #ABSENT} for an optional one. */
  int[] locate(String place, List<String> header) {
    List<String> plain = header.stream().map(RequiredColumns::plain).toList();
    List<String> standard = plain.stream().map(RequiredColumns::standard).toList();
    List<String> all = new ArrayList<>(numbers);
    all.addAll(optional);
    int[] found = new int[all.size()];
    for (int column = 0; column < found.length; column++) {
      String name = all.get(column);
      // Beside x1 and x2, a column y is some other quantity.
      List<String> names = plain.contains(name) ? plain : standard;
      found[column] = names.indexOf(name);
      if (found[column] != names.lastIndexOf(name)) {
        throw new InputException(
            (place + ": columns " + (found[column] + 1) + " and " + (names.lastIndexOf(name) + 1))
                + (" both stand for " + name + "; rename or remove one"));
      }
      if (found[column] == ABSENT && column < numbers.size()) {
        throw new InputException(
            (place + ": column " + name + " is missing; the model needs " + describe())
                + (", and the header has " + abridge(header.stream().map(Cells::quote).toList())));
      }
    }
    return found;
  }

  /** A warning if the header starts before the model's first axis, or goes on past its last. */
  Optional<String> surplusAxis(String file, List<String> header) {
    List<String> next = List.of("x0", "xa0", "x" + (dimension + 1), "xa" + (dimension + 1));
    return header.stream()
        .filter(name -> next.contains(standard(plain(name))))
        .findFirst()
        .map(name -> file + ": column " + name + " is not used, as the axes are 1 to " + dimension);
  }

  String describe() {
    return abridge(numbers);
  }

  private static String abridge(List<String> names) {
    int shown = 14;
    return String.join(
        ", ",
        IntStream.range(0, names.size())
            .filter(i -> i <= shown || i == names.size() - 1)
            .mapToObj(i -> i == shown && i < names.size() - 1 ? "..." : names.get(i))
            .toList());
  }

  private static String plain(String name) {
    String bare = DECORATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    return UNIT.matcher(bare).replaceFirst("");
  }

  private static String standard(String plain) {
    var axis = AXIS_NAME.matcher(plain);
    if (!axis.matches() || (axis.group(1) + axis.group(2)).isEmpty()) {
      return plain.equals("δt") ? "dt" : plain;
    }
    return (axis.group(1).isEmpty() ? "x" : "v")
        + axis.group(3)
        + ("xyz".indexOf(axis.group(2)) + 1);
  }
}
