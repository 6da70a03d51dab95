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

  /** Whether a column tells frames apart, whatever its name. */
  default boolean tellsFrames(int column) {
    return false;
  }

  /** What the user should know of how the file is read. */
  default List<String> warnings() {
    return List.of();
  }

  /** The whole file, in stretches of about the given size. */
  List<Stretch> cut(long bytes);
}
