package dev.kinetic.core.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The comparisons of the state in some formulas, and the width over which each is smoothed. A jump
 * has no slope, so a search by gradients needs that. They start sharp. For use by one thread.
 */
public final class Jumps {
  private final List<Jump> all = new ArrayList<>();

  /** One comparison. */
  static final class Jump {
    double width;
    private double squares;
    private long count;

    /** Notes some differences between the comparison's two sides. */
    void observe(double[] differences, int n) {
      for (int i = 0; i < n; i++) {
        if (Double.isFinite(differences[i])) {
          squares += differences[i] * differences[i];
          count++;
        }
      }
    }
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  /**
   * For each comparison, the root mean square of the difference between its sides, over all
   * evaluations since {@link #sharpen}. It is in the units of those sides, and so is a width.
   */
  public double[] distances() {
    return all.stream()
        .mapToDouble(jump -> Math.sqrt(jump.squares / (double) Math.max(jump.count, 1)))
        .toArray();
  }

  /** Smooths each comparison over its width, in the order of the {@link #distances}. */
  public void smooth(double[] widths) {
    for (int index = 0; index < widths.length; index++) {
      all.get(index).width = widths[index];
    }
  }

  /** Goes back to the formulas as they are written, and starts to measure afresh. */
  public void sharpen() {
    for (Jump jump : all) {
      jump.width = 0;
      jump.squares = 0;
      jump.count = 0;
    }
  }

  /** Adds the comparisons of one program. */
  Jump[] add(int count) {
    Jump[] added = new Jump[count];
    Arrays.setAll(added, unused -> new Jump());
    all.addAll(Arrays.asList(added));
    return added;
  }
}
