package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The rows of every section of a {@link SectionTable}, each with the values of its banner. */
final class SectionRows implements Rows {
  private final SectionTable table;
  private final SectionFormat format;
  private final Lines lines;

  /** Where the present section has each column of the table. Sections may differ in their order. */
  private final List<Supplier<String>> columns = new ArrayList<>();

  private Section section = new Section(List.of(), 0, CsvRecords.SPACES, Map.of(), List.of());
  private List<String> names = List.of();
  private List<String> cells = List.of();
  private long frame = -1;
  private long bannerEnd;
  private long rowsRead;

  SectionRows(SectionTable table, Lines lines) {
    this.table = table;
    this.lines = lines;
    format = table.source().format();
  }

  @Override
  public boolean next() {
    do {
      while (isAtEndOfSection()) {
        Optional<Section> next = format.nextBanner(lines);
        if (next.isEmpty()) {
          return false;
        }
        enter(next.get());
      }
      cells = lines.cells(lines.take(), section.delimiter());
    } while (section.delimiter() != CsvRecords.SPACES && Cells.withoutEmptyEnd(cells).isEmpty());
    if (cells.size() < names.size() || Cells.withoutEmptyEnd(cells).size() > names.size()) {
      throw lines.fault(
          ("the row has " + cells.size() + " cells, but its frame has the " + names.size())
              + (" columns " + ColumnNames.abridge(names) + progress()));
    }
    rowsRead++;
    return true;
  }

  @Override
  public Cell cell(int column) {
    return new TextCell(columns.get(column).get());
  }

  @Override
  public String place() {
    return lines.place();
  }

  @Override
  public long passed() {
    return lines.number();
  }

  @Override
  public void close() {
    lines.close();
  }

  private boolean isAtEndOfSection() {
    if (rowsRead == section.rows()) {
      return true;
    }
    String next = lines.skipBlank() ? lines.peek() : null;
    if (next == null && section.rows() != Section.UNTIL_NEXT_TITLE) {
      throw lines.fault("the file ends in the middle of a frame" + progress());
    }
    return next == null || format.isTitle(next);
  }

  private String progress() {
    return section.rows() == Section.UNTIL_NEXT_TITLE
        ? ""
        : ("; " + rowsRead + " of its " + section.rows()) + (" rows follow row " + bannerEnd);
  }

  private void enter(Section next) {
    section = next;
    names = table.source().namesOf(next);
    frame++;
    bannerEnd = lines.number();
    rowsRead = 0;
    columns.clear();
    for (int column = 0; column < table.header().size(); column++) {
      columns.add(source(column));
    }
  }

  private Supplier<String> source(int column) {
    String name = table.header().get(column);
    if (column >= table.frameNumber()) {
      String value =
          column == table.frameNumber()
              ? Long.toString(frame)
              : section.frame().getOrDefault(name, "");
      return () -> value;
    }
    int place = names.indexOf(name);
    if (place >= 0) {
      return () -> cells.get(place);
    }
    for (Section.Derived derived : section.derived()) {
      if (derived.name().equals(name) && names.containsAll(derived.from())) {
        int[] from = derived.from().stream().mapToInt(names::indexOf).toArray();
        return () -> Double.toString(derived.formula().applyAsDouble(numbers(from)));
      }
    }
    return () -> {
      throw new InputException("the frame under row " + bannerEnd + " has no such column");
    };
  }

  private double[] numbers(int[] places) {
    double[] numbers = new double[places.length];
    for (int i = 0; i < places.length; i++) {
      numbers[i] = Numbers.DECIMAL_POINT.parse(cells.get(places[i]));
    }
    return numbers;
  }
}
