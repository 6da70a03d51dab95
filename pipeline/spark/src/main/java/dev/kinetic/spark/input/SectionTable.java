package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;

/**
 * A file in sections as one table of all its frames. The first section gives the header. The file
 * is one stretch, since a row means nothing without the banners before it.
 *
 * @param header the section's own columns, the derived ones, the frame's number, and its values
 * @param frameNumber the column that counts the frames from 0
 */
record SectionTable(Source source, List<String> header, int frameNumber, String headerPlace)
    implements Table, Stretch {

  /**
   * How to read the file.
   *
   * @param givenNames those of simulation.initial.header, which replace a section's own
   */
  record Source(Path file, String charset, SectionFormat format, List<String> givenNames)
      implements Serializable {
    Lines open(Storage storage) {
      InputStream in = storage.open(file);
      try {
        return new Lines(
            Storage.show(file),
            new InputStreamReader(CsvStretch.unpack(file, in), Charset.forName(charset)));
      } catch (IOException | RuntimeException e) {
        IOUtils.closeQuietly(in);
        throw Faults.cannotDecode(file, e);
      }
    }

    List<String> namesOf(Section section) {
      return givenNames.isEmpty() ? section.names() : givenNames;
    }
  }

  /** The table of a file that starts with these bytes, if it is in sections. */
  static Optional<Table> of(Storage storage, SourceFile file, byte[] head, WantedAgents wanted) {
    Path path = file.status().getPath();
    String name = Storage.show(path);
    List<String> lines =
        TextEncoding.decode(name, head)
            .lines()
            .limit(CsvDetector.MAX_TITLE_LINES)
            .map(Cells::trim)
            .toList();
    String charset = TextEncoding.of(name, head).name();
    return SectionFormat.of(name, lines, line -> CsvDetector.isHeader(line, wanted.columns()))
        .map(format -> new Source(path, charset, format, wanted.reading().header()))
        .map(source -> describe(storage, source, file.pathColumns().keySet()));
  }

  private static SectionTable describe(Storage storage, Source source, Set<String> pathColumns) {
    try (Lines lines = source.open(storage)) {
      Section first =
          source
              .format()
              .nextBanner(lines)
              .orElseThrow(() -> new InputException(lines.file() + " has no table of agents"));
      List<String> own = source.namesOf(first);
      List<String> header = new ArrayList<>(own);
      for (Section.Derived column : first.derived()) {
        if (own.containsAll(column.from()) && lacks(header, column.name())) {
          header.add(column.name());
        }
      }
      List<String> values = first.frame().keySet().stream().filter(key -> lacks(own, key)).toList();
      List<String> taken = Stream.of(own, values, pathColumns).flatMap(Collection::stream).toList();
      int frameNumber = header.size();
      header.add(lacks(taken, "frame") ? "frame" : "section");
      header.addAll(values);
      return new SectionTable(source, header, frameNumber, lines.place());
    }
  }

  private static boolean lacks(List<String> header, String name) {
    return header.stream().map(ColumnNames::standard).noneMatch(ColumnNames.standard(name)::equals);
  }

  @Override
  public boolean tellsFrames(int column) {
    return column >= frameNumber;
  }

  @Override
  public List<Stretch> cut(long bytes) {
    return List.of(this);
  }

  @Override
  public Path file() {
    return source.file();
  }

  @Override
  public Rows open(Storage storage, long rowsBefore, Set<Integer> read) {
    return new SectionRows(this, source.open(storage));
  }

  @Override
  public Stretch whole() {
    return this;
  }
}
