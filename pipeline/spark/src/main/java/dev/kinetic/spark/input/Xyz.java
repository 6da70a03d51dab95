package dev.kinetic.spark.input;

import dev.kinetic.spark.input.Section.Derived;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * XYZ: a count, a comment, and a row an atom. In extended XYZ the comment names the columns, as in
 * {@code Properties=species:S:1:pos:R:3 Time=0.5}.
 */
record Xyz() implements SectionFormat {
  private static final List<String> USUAL_NAMES = List.of("species", "x", "y", "z");
  private static final Pattern PROPERTIES =
      Pattern.compile("(?i)(?<!\\S)Properties\\s*=\\s*\"?([^\\s\"]*)");
  private static final Pattern PROPERTY =
      Pattern.compile("(?i)([^:]+):[SRIL]:([1-9]\\d{0,3})(:|$)");

  /** Such as Time=0.5, CP2K's "time = 0.5," and LAMMPS's "Timestep: 25". */
  private static final Pattern NAMED_VALUE =
      Pattern.compile("(?<![^\\s,])([A-Za-z_]++)\\s*+[=:]\\s*+(?:\"([^\"]*)\"|([^\\s,]+))");

  /** ASE stores momenta, and masses only where they are not the elements' own. */
  private static final List<Derived> VELOCITIES =
      Section.AXES.stream()
          .map(
              axis ->
                  new Derived(
                      "v" + axis,
                      List.of("momenta" + (Section.AXES.indexOf(axis) + 1), "masses"),
                      numbers -> numbers[0] / numbers[1]))
          .toList();

  /** Under another ending, a number above a header is the title of a plain table. */
  @Override
  public boolean recognises(String file, List<String> head, Predicate<String> isHeader) {
    List<String> top = head.stream().dropWhile(String::isEmpty).limit(3).toList();
    if (top.size() < 2 || !Lines.isCount(top.get(0))) {
      return false;
    }
    List<String> row = Lines.words(top.size() > 2 ? top.get(2) : "");
    boolean hasPosition =
        row.size() >= USUAL_NAMES.size()
            && row.subList(1, USUAL_NAMES.size()).stream().allMatch(CsvDetector::isNumber);
    boolean isNamedSo = file.matches("(?is).*\\.(ext)?xyz(\\.gz)?");
    return PROPERTIES.matcher(top.get(1)).find()
        || (hasPosition && (isNamedSo || !isHeader.test(top.get(1))));
  }

  @Override
  public Optional<Section> nextBanner(Lines lines) {
    if (!lines.skipBlank()) {
      return Optional.empty();
    }
    long rows = lines.takeCount();
    String comment = lines.take();
    Matcher properties = PROPERTIES.matcher(comment);
    List<String> names =
        properties.find() ? declaredNames(properties.group(1), lines) : plainNames(comment, lines);
    Map<String, String> frame = new LinkedHashMap<>();
    for (Matcher named = NAMED_VALUE.matcher(comment); named.find(); ) {
      if (Frames.isToldBy(named.group(1), /* hasIds= */ true)) {
        frame.put(named.group(1), Objects.requireNonNullElse(named.group(2), named.group(3)));
      }
    }
    // A frame is never spread over files, so the files of a folder are frames.
    frame.put("file", lines.file().substring(lines.file().lastIndexOf('/') + 1));
    return Optional.of(new Section(names, rows, CsvRecords.SPACES, frame, VELOCITIES));
  }

  private static List<String> declaredNames(String properties, Lines lines) {
    List<String> names = new ArrayList<>();
    Matcher property = PROPERTY.matcher(properties);
    for (int at = 0; at < properties.length(); at = property.end()) {
      if (!property.region(at, properties.length()).lookingAt()) {
        throw lines.fault(
            "Properties must list name:type:count, and not " + Cells.quote(properties));
      }
      int count = Integer.parseInt(property.group(2));
      for (int index = 0; index < count; index++) {
        names.add(columnName(property.group(1), index, count));
      }
      if (names.size() > CsvRecords.MAX_CELLS) {
        throw lines.fault(CsvRecords.TOO_MANY_CELLS);
      }
    }
    return names;
  }

  private static String columnName(String property, int index, int count) {
    String plain = property.toLowerCase(Locale.ROOT);
    if (count <= Section.AXES.size() && plain.matches("pos(itions?)?|vel(o|ocity|ocities)?")) {
      return (plain.startsWith("v") ? "v" : "") + Section.AXES.get(index);
    }
    return count == 1 ? property : property + (index + 1);
  }

  /**
   * The comment's words if they are a header, and else the usual names, and then column5 and on.
   */
  private static List<String> plainNames(String comment, Lines lines) {
    lines.skipBlank();
    int width = Lines.words(Objects.requireNonNullElse(lines.peek(), "")).size();
    if (namesAxes(comment, width)) {
      return CsvRecords.split(comment, CsvRecords.SPACES);
    }
    List<String> names = new ArrayList<>(USUAL_NAMES);
    while (names.size() < width) {
      names.add("column" + (names.size() + 1));
    }
    return names;
  }

  private static boolean namesAxes(String comment, int width) {
    List<String> words = CsvRecords.split(comment, CsvRecords.SPACES);
    return words.size() == width
        && words.stream().map(ColumnNames::standard).toList().containsAll(List.of("x1", "x2"));
  }
}
