package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Notices a recording, whose rows show the same agents again and again. */
final class Frames {
  private static final Pattern COLUMN =
      Pattern.compile(
          "frame\\.?(s|id|idx|index|no|nr|num|number)?|time\\.?(s|ms|sec|stamp|step|point)?"
              + "|t|positiont|step|tick|snapshot|iter|iteration|date|datetime");

  /** These may as well describe an agent. Where there are ids, a recording repeats them. */
  private static final Pattern PERHAPS_COLUMN =
      Pattern.compile("year|month|week|day|wave|round|period|generation|epoch");

  private static final Pattern FILE =
      Pattern.compile(
          "(?i)(?:.*[^a-z])?(frame|time|step|timestep|tick|snapshot|iteration)[-_ ]?"
              + "(\\d+(?:\\.\\d+)?)(?:\\D.*)?");

  private Frames() {}

  /** Whether a column of this name tells frames apart. */
  static boolean isToldBy(String column, boolean hasIds) {
    String plain = ColumnNames.plain(column);
    return COLUMN.matcher(plain).matches() || (!hasIds && PERHAPS_COLUMN.matcher(plain).matches());
  }

  /** Among the columns that tell frames apart, the one that counts them, or else the first. */
  static Optional<Integer> likeliest(List<String> header, List<Integer> columns) {
    return columns.stream()
        .min(
            Comparator.comparing(
                column -> !ColumnNames.plain(header.get(column)).startsWith("frame")));
  }

  /** The column that a name like frame_012.csv implies, if it implies one. */
  static Map<String, String> inName(String fileOrFolder) {
    Matcher name = FILE.matcher(fileOrFolder);
    return name.matches() ? Map.of(name.group(1), name.group(2)) : Map.of();
  }

  static InputException several(String location, String column, Collection<String> values) {
    String first = values.iterator().next();
    return new InputException(
        (location + " seems to hold several frames: " + column + " is " + Census.show(values))
            + (".\nPick one with simulation.initial.where { " + hocon(column, "[\\w-]+"))
            + (" = " + hocon(first, "[\\w.-]+") + " }, or set simulation.initial.frames = all")
            + " if every row is an agent of its own.");
  }

  private static String hocon(String text, String plain) {
    return text.matches(plain) ? text : Cells.quote(text);
  }
}
