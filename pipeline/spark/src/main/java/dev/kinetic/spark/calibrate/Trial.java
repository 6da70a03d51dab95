package dev.kinetic.spark.calibrate;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The likelihood at some values of the parameters.
 *
 * @param widths of the difference that gave each one's derivative
 * @param blocks the sums of each block of time
 * @param fault why the model is not finite there, or empty if it is
 */
@SuppressWarnings("ArrayRecordComponent")
record Trial(double[] values, double[] widths, List<Sums> blocks, String fault)
    implements Serializable {
  static Trial failed(String fault) {
    return new Trial(new double[0], new double[0], List.of(), fault);
  }

  boolean isFinite() {
    return fault.isEmpty();
  }

  Sums over(IntPredicate chosen) {
    Sums total = new Sums(blocks.get(0).rates.length, widths.length);
    for (int block = 0; block < blocks.size(); block++) {
      if (chosen.test(block)) {
        total.add(blocks.get(block));
      }
    }
    return total;
  }

  Sums total() {
    return over(block -> true);
  }

  /** Adds the sums of other frames to these. */
  Trial add(Trial more) {
    if (!isFinite() || !more.isFinite()) {
      return isFinite() ? more : this;
    }
    for (int block = 0; block < blocks.size(); block++) {
      blocks.get(block).add(more.blocks.get(block));
    }
    return this;
  }
}
