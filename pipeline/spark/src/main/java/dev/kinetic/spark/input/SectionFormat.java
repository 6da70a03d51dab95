package dev.kinetic.spark.input;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A simulator's way to write a file in sections, each a banner above a table. A format reads only
 * the banners, and {@link SectionRows} reads the tables of all formats.
 */
interface SectionFormat extends Serializable {
  /** The format of a file that starts with these lines, unless it is a plain table. */
  static Optional<SectionFormat> of(String file, List<String> head, Predicate<String> isHeader) {
    return Stream.<SectionFormat>of(new LammpsDump(), new NetLogoWorld(), new Xyz())
        .filter(format -> format.recognises(file, head, isHeader))
        .findFirst();
  }

  /**
   * Whether a file is in this format.
   *
   * @param isHeader whether a line names the wanted columns, as that of a plain table would
   */
  boolean recognises(String file, List<String> head, Predicate<String> isHeader);

  /** Reads on to the first row of the next table of agents, if there is one. */
  Optional<Section> nextBanner(Lines lines);

  /** Whether a line opens a section, and so ends a table that has no count. */
  default boolean isTitle(String line) {
    return false;
  }
}
