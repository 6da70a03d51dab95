package dev.kinetic.spark.input;

import dev.kinetic.spark.input.Section.Derived;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** NetLogo's export-world: CSV tables under titles in capitals. The agents are its TURTLES. */
record NetLogoWorld() implements SectionFormat {
  private static final String BANNER = "export-world data";

  /** A spreadsheet drops the quotes, and pads a title with empty cells. */
  private static final Pattern TITLE =
      Pattern.compile("\"?([A-Z][A-Z ]*+|" + BANNER + "[^\"]*+)\"?[,;\\s\"]*+");

  private static final List<Derived> PLAIN_NAMES =
      List.of(
          Derived.alias("id", "who"),
          Derived.alias("x", "xcor"),
          Derived.alias("y", "ycor"),
          Derived.alias("z", "zcor"));

  /** NetLogo's own names for a step forwards. A heading is in degrees, clockwise from north. */
  private static final List<Derived> FLAT_STEP =
      List.of(
          new Derived("dx", List.of("heading"), heading -> Math.sin(Math.toRadians(heading[0]))),
          new Derived("dy", List.of("heading"), heading -> Math.cos(Math.toRadians(heading[0]))));

  @Override
  public boolean recognises(String file, List<String> head, Predicate<String> isHeader) {
    return head.stream().anyMatch(line -> hasTitle(line, BANNER));
  }

  @Override
  public Optional<Section> nextBanner(Lines lines) {
    Map<String, String> frame = Map.of();
    while (lines.skipBlank()) {
      String line = lines.take();
      if (hasTitle(line, "GLOBALS")) {
        frame = ticks(lines);
      } else if (hasTitle(line, "TURTLES")) {
        String header = lines.takeFilled();
        char delimiter = delimiterOf(header);
        List<String> names =
            Cells.withoutEmptyEnd(
                lines.cells(header, delimiter).stream().map(Cells::trim).toList());
        List<Derived> derived = new ArrayList<>(PLAIN_NAMES);
        derived.addAll(names.contains("pitch") ? List.of() : FLAT_STEP);
        return Optional.of(new Section(names, Section.UNTIL_NEXT_TITLE, delimiter, frame, derived));
      }
    }
    return Optional.empty();
  }

  @Override
  public boolean isTitle(String line) {
    return TITLE.matcher(line).matches();
  }

  private boolean hasTitle(String line, String title) {
    return line.startsWith(title, line.startsWith("\"") ? 1 : 0) && isTitle(line);
  }

  /** The ticks come before the model's own globals, which may be too long for a cell. */
  private static Map<String, String> ticks(Lines lines) {
    String header = lines.takeFilled();
    String delimiter = String.valueOf(delimiterOf(header));
    int column = List.of(header.replace("\"", "").split(delimiter)).indexOf("ticks");
    String[] values = lines.takeFilled().split(delimiter, column + 2);
    return column < 0 || column >= values.length
        ? Map.of()
        : Map.of("ticks", values[column].replace("\"", ""));
  }

  private static char delimiterOf(String header) {
    return (char) header.chars().filter(sign -> ",;\t".indexOf(sign) >= 0).findFirst().orElse(',');
  }
}
