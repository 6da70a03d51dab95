package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.Section.Derived;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The text dumps of LAMMPS, in the styles atom and custom. Each fact follows a line "ITEM:". */
record LammpsDump() implements SectionFormat {
  private static final String ITEM = "ITEM:";

  @Override
  public boolean recognises(String file, List<String> head, Predicate<String> isHeader) {
    return head.stream().anyMatch(line -> line.matches("ITEM:\\s+TIMESTEP"));
  }

  @Override
  public Optional<Section> nextBanner(Lines lines) {
    if (lines.number() == 0) {
      skipToItem(lines);
    }
    if (!lines.skipBlank()) {
      return Optional.empty();
    }
    Map<String, String> frame = new LinkedHashMap<>();
    List<Derived> positions = new ArrayList<>();
    Section.AXES.forEach(axis -> positions.add(Derived.alias(axis, axis + "u")));
    long rows = -1;
    while (true) {
      String line = lines.takeFilled();
      if (!line.startsWith(ITEM)) {
        throw lines.fault("a line \"ITEM:\" belongs here, and not " + Cells.quote(line));
      }
      List<String> words = Lines.words(line.substring(ITEM.length()));
      String item = String.join(" ", words);
      if (item.equals("TIMESTEP") || item.equals("TIME")) {
        frame.put(ColumnNames.plain(item), lines.takeFilled());
      } else if (item.equals("NUMBER OF ATOMS")) {
        rows = lines.takeCount();
      } else if (item.startsWith("BOX BOUNDS")) {
        positions.addAll(unscaled(box(lines, words.contains("abc"))));
      } else if (item.startsWith("ATOMS") && rows >= 0) {
        List<String> names = words.subList(1, words.size());
        return Optional.of(new Section(names, rows, CsvRecords.SPACES, frame, positions));
      } else if (item.equals("UNITS")) {
        lines.takeFilled();
      } else {
        // Passing over it might pass over a frame.
        throw lines.fault(Cells.quote(line) + " has no place here in a dump of atoms");
      }
    }
  }

  private static void skipToItem(Lines lines) {
    for (String line = lines.peek(); line != null && !line.startsWith(ITEM); line = lines.peek()) {
      lines.take();
    }
  }

  /** The three edges of the box, and then its origin. */
  private static double[][] box(Lines lines, boolean listsEdges) {
    double[] x = numbers(lines);
    double[] y = numbers(lines);
    double[] z = numbers(lines);
    if (listsEdges) {
      return new double[][] {x, y, z, {x[3], y[3], z[3]}};
    }
    // The bounds of a tilted box are those of the upright one around it.
    double xy = x[2];
    double xz = y[2];
    double yz = z[2];
    return new double[][] {
      {x[1] - x[0] - Math.abs(xy) - Math.abs(xz), 0, 0},
      {xy, y[1] - y[0] - Math.abs(yz), 0},
      {xz, yz, z[1] - z[0]},
      {x[0] - Math.min(0, xy) - Math.min(0, xz), y[0] - Math.min(0, yz), z[0]}
    };
  }

  /** A line of the box, filled up with zeros. */
  private static double[] numbers(Lines lines) {
    List<String> words = Lines.words(lines.takeFilled());
    double[] numbers = new double[4];
    try {
      for (int i = 0; i < Math.min(Math.max(2, words.size()), numbers.length); i++) {
        numbers[i] = Numbers.DECIMAL_POINT.parse(i < words.size() ? words.get(i) : "");
      }
    } catch (InputException e) {
      throw lines.fault("in the bounds of the box, " + e.getMessage());
    }
    return numbers;
  }

  /** The default style writes positions as shares of the edges. A flat run may leave out zs. */
  private static List<Derived> unscaled(double[][] box) {
    List<Derived> positions = new ArrayList<>();
    for (String ending : List.of("s", "su")) {
      List<String> shares = Section.AXES.stream().map(axis -> axis + ending).toList();
      for (int given = shares.size(); given >= 2; given--) {
        for (int axis = 0; axis < given; axis++) {
          positions.add(unscaled(box, axis, shares.subList(0, given)));
        }
      }
    }
    return positions;
  }

  private static Derived unscaled(double[][] box, int axis, List<String> shares) {
    return new Derived(
        Section.AXES.get(axis),
        shares,
        share -> {
          double position = box[3][axis];
          for (int edge = 0; edge < share.length; edge++) {
            position += share[edge] * box[edge][axis];
          }
          return position;
        });
  }
}
