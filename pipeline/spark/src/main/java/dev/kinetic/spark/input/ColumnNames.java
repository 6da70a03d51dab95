package dev.kinetic.spark.input;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The spellings of a column's name. */
final class ColumnNames {
  private static final int MOST_SHOWN = 14;

  private static final Pattern UNIT = Pattern.compile("(?<=.)(\\([^\\d)].*\\)|\\[[^\\d\\]].*])$");
  private static final Pattern DECORATION = Pattern.compile("[\\s\\p{Z}\\p{Cf}_#'\"-]");

  /** x, y, z, vx, vy, vz and v, followed in a file of pairs by the agent's letter. */
  private static final Pattern AXIS = Pattern.compile("(v?)([xyz]?)([ab]?)");

  private static final Pattern SPELLED_OUT = Pattern.compile("(position|velocity)(\\d+)");

  private ColumnNames() {}

  /** The name without its letter case, spaces, underscores and unit. */
  static String plain(String name) {
    String bare = DECORATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    return UNIT.matcher(bare).replaceFirst("");
  }

  /** Kinetic's name for a column: x2 for "Y (m)". */
  static String standard(String name) {
    String plain = plain(name);
    Matcher axis = AXIS.matcher(plain);
    if (axis.matches() && !(axis.group(1) + axis.group(2)).isEmpty()) {
      return (axis.group(1).isEmpty() ? "x" : "v")
          + axis.group(3)
          + ("xyz".indexOf(axis.group(2)) + 1);
    }
    Matcher spelledOut = SPELLED_OUT.matcher(plain);
    if (spelledOut.matches()) {
      return (plain.startsWith("p") ? "x" : "v") + spelledOut.group(2);
    }
    return switch (plain) {
      case "δt" -> "dt";
      case "time" -> "t";
      default -> plain;
    };
  }

  /** The places of a name that the user took from the header: as typed, or else spelled alike. */
  static List<Integer> find(List<String> header, String name) {
    List<Integer> exact = places(header, name);
    return exact.isEmpty()
        ? places(header.stream().map(ColumnNames::plain).toList(), plain(name))
        : exact;
  }

  static List<Integer> places(List<String> names, String name) {
    return IntStream.range(0, names.size()).filter(i -> names.get(i).equals(name)).boxed().toList();
  }

  /** A header as a message shows it. */
  static String quote(List<String> header) {
    return abridge(header.stream().map(Cells::quote).toList());
  }

  static String abridge(List<String> names) {
    return names.size() <= MOST_SHOWN + 1
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, MOST_SHOWN)) + ", ..., " + names.get(names.size() - 1);
  }
}
