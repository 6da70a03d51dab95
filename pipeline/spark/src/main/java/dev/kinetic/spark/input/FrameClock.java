package dev.kinetic.spark.input;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Says which frame follows which. Frames that follow each other are one tick apart, and those on
 * either side of a gap are more: 0, 10, 20, 50, 60 have the ticks 0, 1, 2, 5, 6.
 *
 * @param spacing the usual distance from a frame to the next, in units of the frame column
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record FrameClock(double[] frames, long[] ticks, double spacing) implements Serializable {
  static final long UNUSED = -1;

  /** The clock of every so many of some distinct frames, which are in order. */
  static FrameClock of(double[] frames, int every) {
    double spacing = usualSpacing(frames);
    long[] ticks = new long[frames.length];
    for (int i = 1; i < frames.length; i++) {
      ticks[i] =
          ticks[i - 1]
              + Math.max(1, (int) Math.min(Math.rint((frames[i] - frames[i - 1]) / spacing), 1e9));
    }
    FrameClock sampled =
        new FrameClock(frames, ticks, spacing * every).only(i -> ticks[i] % every == 0);
    Arrays.setAll(sampled.ticks, i -> sampled.ticks[i] / every);
    return sampled;
  }

  /** Only some frames, which are in order, and those that come next. */
  FrameClock around(double[] chosen) {
    IntPredicate isChosen = i -> i >= 0 && Arrays.binarySearch(chosen, frames[i]) >= 0;
    return only(i -> isChosen.test(i) || isChosen.test(i - 1));
  }

  long tickOf(double frame) {
    int place = Arrays.binarySearch(frames, frame);
    return place < 0 ? UNUSED : ticks[place];
  }

  int size() {
    return frames.length;
  }

  long gaps() {
    return IntStream.range(1, ticks.length).filter(i -> ticks[i] > ticks[i - 1] + 1).count();
  }

  private FrameClock only(IntPredicate isKept) {
    int[] kept = IntStream.range(0, frames.length).filter(isKept).toArray();
    return new FrameClock(
        Arrays.stream(kept).mapToDouble(i -> frames[i]).toArray(),
        Arrays.stream(kept).mapToLong(i -> ticks[i]).toArray(),
        spacing);
  }

  /**
   * Frames that are counted are 1 apart, however many are lost. Otherwise the lower quartile is
   * misled neither by many gaps nor by a few early timestamps.
   */
  private static double usualSpacing(double[] frames) {
    double[] steps =
        IntStream.range(1, frames.length)
            .mapToDouble(i -> frames[i] - frames[i - 1])
            .sorted()
            .toArray();
    if (steps.length == 0 || (steps[0] == 1 && Arrays.stream(frames).allMatch(f -> f % 1 == 0))) {
      return 1;
    }
    return steps[(steps.length - 1) / 4];
  }
}
