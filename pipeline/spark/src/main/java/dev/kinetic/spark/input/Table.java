package dev.kinetic.spark.input;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One file of a population, as its head or its footer describes it. */
interface Table {
  List<String> header();

  /** Where the names stand, for a message. */
  String headerPlace();

  /** Why a column cannot be read, if it cannot. */
  default Optional<String> obstacle(int column) {
    return Optional.empty();
  }

  /** The whole file, in stretches of about the given size that read the given columns. */
  List<Stretch> cut(Set<Integer> columns, long bytes);
}
