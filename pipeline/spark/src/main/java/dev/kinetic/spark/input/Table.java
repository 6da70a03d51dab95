package dev.kinetic.spark.input;

import java.util.List;
import java.util.Optional;

/** One file of a population, as its head or its footer describes it. */
interface Table {
  List<String> header();

  /** Where the names stand, for a message. */
  String headerPlace();

  /** Why a column cannot be read, if it cannot. */
  default Optional<String> obstacle(int column) {
    return Optional.empty();
  }

  /** The whole file, in stretches of about the given size. */
  List<Stretch> cut(long bytes);
}
