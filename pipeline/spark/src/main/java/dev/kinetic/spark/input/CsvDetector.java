package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells a {@link CsvLayout} from a file's first lines. */
final class CsvDetector {
  /** How much of a file it needs. The header must end within so many bytes. */
  static final int HEAD_BYTES = 1 << 18;

  static final int MAX_TITLE_LINES = 100;

  private static final int SAMPLE_LINES = 200;
  private static final Pattern NUMBER = Pattern.compile("[+−-]?[\\d.,]+([eE][+-]?\\d+)?");

  /** A number, or a gap where one belongs, between any delimiters. */
  private static final Pattern VALUE =
      Pattern.compile("(?i)(?<![^\\s,;|\"])[+−-]?(\\.?\\d[\\d.e+-]*|nan?|inf|null)(?![^\\s,;|\"])");

  /** Semicolons come first, so that a single column may have decimal commas. */
  private static final List<Character> DELIMITERS = List.of(';', ',', '\t', '|', CsvRecords.SPACES);

  private record Header(List<String> names, int linesAbove, char delimiter) {}

  private final String file;
  private final List<String> lines;
  private final boolean isCutOff;
  private final WantedColumns wanted;

  private CsvDetector(String file, byte[] head, WantedColumns wanted) {
    this.file = file;
    this.wanted = wanted;
    lines = TextEncoding.decode(file, head).lines().toList();
    isCutOff = head.length == HEAD_BYTES;
  }

  /** Finds the header in the file, unless one is given. */
  static CsvLayout detect(String file, byte[] head, WantedColumns wanted, List<String> given) {
    CsvDetector detector = new CsvDetector(file, head, wanted);
    if (detector.lines.stream().allMatch(String::isBlank)) {
      throw new InputException(file + " is empty");
    }
    Header header = given.isEmpty() ? detector.findHeader() : detector.fit(given);
    return new CsvLayout(
        file,
        TextEncoding.of(file, head).name(),
        header.delimiter,
        detector.numbersUnder(header),
        header.linesAbove,
        given.isEmpty() ? detector.linesAboveData(header) : header.linesAbove,
        header.names,
        given.isEmpty() ? "" : wanted.block() + ".header");
  }

  /** Whether a line names every needed column, whatever parts its cells. */
  static boolean isHeader(String line, WantedColumns wanted) {
    return DELIMITERS.stream()
        .map(delimiter -> wanted.requiredIn(CsvRecords.split(line, delimiter)))
        .anyMatch(found -> found.size() == wanted.required().size());
  }

  static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** A line that names every needed column, or else most of them. */
  private Header findHeader() {
    List<Header> candidates = new ArrayList<>();
    int most = 0;
    for (char delimiter : DELIMITERS) {
      for (int line = 0; line < Math.min(lines.size(), MAX_TITLE_LINES); line++) {
        List<String> names = split(line, delimiter);
        int named = wanted.requiredIn(names).size();
        if (named > most) {
          candidates.clear();
          most = named;
        }
        if (named == most) {
          candidates.add(new Header(names, line + 1, delimiter));
        }
      }
    }
    if (most == 0) {
      List<String> names =
          wanted.required().stream()
              .map(name -> wanted.renamed().getOrDefault(name, name))
              .toList();
      throw new InputException(
          (file + ": no header names the columns " + ColumnNames.abridge(names))
              + ("; row 1 is " + Cells.quote(lines.get(0)) + wanted.advice()));
    }
    Header best = likeliest(candidates);
    requireWithinLimits(best);
    refuseNumbersAbove(best);
    return hasRowNames(best) ? withRowNames(best) : best;
  }

  /**
   * A title or a comment may name the columns too. The header is the line that fits the first row
   * of data, and among comments the one nearest to it.
   */
  private Header likeliest(List<Header> candidates) {
    return candidates.stream()
        .filter(this::fitsItsData)
        .min(
            Comparator.comparingInt((Header header) -> sample(header).findFirst().orElseThrow())
                .thenComparing(header -> Comments.start(lines.get(header.linesAbove - 1)))
                .thenComparingInt(header -> -header.linesAbove))
        .orElse(candidates.get(0));
  }

  private boolean fitsItsData(Header header) {
    int named = Cells.withoutEmptyEnd(header.names).size();
    return sample(header)
        .limit(1)
        .anyMatch(
            line ->
                VALUE.matcher(lines.get(line)).find()
                    && split(line, header.delimiter).size() >= named
                    && filled(line, header.delimiter) <= header.names.size());
  }

  /** The lines up to the header, or up to a row of units under it. */
  private int linesAboveData(Header header) {
    return rowsFrom(header.linesAbove, header)
        .limit(1)
        .filter(
            line ->
                Units.fill(
                    split(line, header.delimiter),
                    pick(line, header, wanted.requiredIn(header.names))))
        .map(line -> line + 1)
        .findFirst()
        .orElse(header.linesAbove);
  }

  /** Finds the first row of data, under any comments and names, and what parts it as given. */
  private Header fit(List<String> names) {
    int first =
        IntStream.range(0, lines.size())
            .filter(line -> !Comments.start(lines.get(line)))
            .filter(line -> VALUE.matcher(lines.get(line)).find())
            .findFirst()
            .orElseThrow(() -> new InputException(file + " has no row with a number"));
    // Commas come late, since they may mark decimals. If none fits, the row itself is refused.
    Comparator<Character> byMisfit =
        Comparator.comparing((Character delimiter) -> filled(first, delimiter) != names.size())
            .thenComparing(delimiter -> filled(first, delimiter) == 1 && names.size() > 1);
    char delimiter = Stream.of(';', '\t', '|', ',', CsvRecords.SPACES).min(byMisfit).orElseThrow();
    int cells = split(first, delimiter).size();
    if (cells < names.size()) {
      throw new InputException(
          (file + ", row " + (first + 1) + ": the row has " + cells + " cells,")
              + (" but " + wanted.block() + ".header has " + names.size()));
    }
    return new Header(names, first, delimiter);
  }

  private void requireWithinLimits(Header header) {
    String place = file + ", row " + header.linesAbove + ": ";
    if (header.names.size() > CsvRecords.MAX_CELLS) {
      throw new InputException(place + CsvRecords.TOO_MANY_CELLS);
    }
    if (isCutOff && header.linesAbove == lines.size()) {
      throw new InputException(
          place + "the header must end within the first " + HEAD_BYTES + " bytes of the file");
    }
  }

  private void refuseNumbersAbove(Header header) {
    List<Integer> columns = wanted.requiredIn(header.names);
    for (int line = 0; header.names.size() > 1 && line < header.linesAbove - 1; line++) {
      List<String> values = pick(line, header, columns);
      if (!Comments.start(lines.get(line))
          && values.size() == wanted.required().size()
          && values.stream().allMatch(CsvDetector::isNumber)) {
        throw new InputException(
            (file + ", row " + (line + 1) + ": numbers stand above the header, which is in row ")
                + (header.linesAbove + "; move the header up"));
      }
    }
  }

  /**
   * R starts every row with a name, and gives that column none. A row may also be too long by
   * mistake, so the names must be as R writes them: quoted like the header, or counting from 1.
   */
  private boolean hasRowNames(Header header) {
    int[] sample = sample(header).toArray();
    boolean quoted = lines.get(header.linesAbove - 1).startsWith("\"");
    boolean counting = sample.length > 1;
    for (int row = 0; row < sample.length; row++) {
      if (filled(sample[row], header.delimiter) != header.names.size() + 1) {
        return false;
      }
      quoted &= lines.get(sample[row]).startsWith("\"");
      counting &= split(sample[row], header.delimiter).get(0).equals(Integer.toString(row + 1));
    }
    return sample.length > 0 && (quoted || (counting && !hasOwnIds(header)));
  }

  /** Then a first column that counts from 1 is that one, and the odd cell is the last. */
  private static boolean hasOwnIds(Header header) {
    return ColumnNames.plain(header.names.get(0)).endsWith("id");
  }

  private static Header withRowNames(Header header) {
    List<String> names = Stream.concat(Stream.of("row.names"), header.names.stream()).toList();
    return new Header(names, header.linesAbove, header.delimiter);
  }

  private Numbers numbersUnder(Header header) {
    List<Integer> columns = wanted.requiredIn(header.names);
    List<String> cells = new ArrayList<>();
    sample(header).forEach(line -> cells.addAll(pick(line, header, columns)));
    return Numbers.of(cells, header.delimiter);
  }

  /** The first whole lines of data. */
  private IntStream sample(Header header) {
    return rowsFrom(linesAboveData(header), header).limit(SAMPLE_LINES);
  }

  private IntStream rowsFrom(int first, Header header) {
    return IntStream.range(first, lines.size() - (isCutOff ? 1 : 0))
        .filter(line -> !lines.get(line).isBlank() && !isComment(lines.get(line), header));
  }

  private static boolean isComment(String line, Header header) {
    String between = header.delimiter == CsvRecords.SPACES ? "\\s+" : "[" + header.delimiter + "]";
    return Comments.start(line)
        && Comments.fill(line.strip().split(between, -1), header.delimiter, header.names.size());
  }

  private List<String> pick(int line, Header header, List<Integer> columns) {
    List<String> row = split(line, header.delimiter);
    return columns.stream().filter(column -> column < row.size()).map(row::get).toList();
  }

  /** A line's cells up to the last that holds something. */
  private int filled(int line, char delimiter) {
    return Cells.withoutEmptyEnd(split(line, delimiter)).size();
  }

  private List<String> split(int line, char delimiter) {
    return CsvRecords.split(lines.get(line), delimiter);
  }
}
