package dev.kinetic.spark.input;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What a simulator's banner says of the table under it, which is one frame.
 *
 * @param names the table's columns
 * @param rows how many there are, or {@link #UNTIL_NEXT_TITLE}
 * @param delimiter what parts their cells
 * @param frame the values that tell this frame from others, such as its time, by name
 * @param derived the ways to a column that the table lacks, the better ones first
 */
record Section(
    List<String> names,
    long rows,
    char delimiter,
    Map<String, String> frame,
    List<Derived> derived) {
  static final long UNTIL_NEXT_TITLE = -1;

  /** The names of the axes in every simulator's files. */
  static final List<String> AXES = List.of("x", "y", "z");

  /** A column that follows from the numbers in some others. */
  record Derived(String name, List<String> from, ToDoubleFunction<double[]> formula) {
    static Derived alias(String name, String from) {
      return new Derived(name, List.of(from), numbers -> numbers[0]);
    }
  }
}
