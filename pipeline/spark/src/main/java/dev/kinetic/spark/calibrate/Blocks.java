package dev.kinetic.spark.calibrate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Cuts a recording into stretches of time with equally many frames. Neighbouring frames are alike,
 * so it is whole blocks that are held out, and that count as independent.
 *
 * @param starts the time at which each begins
 */
@SuppressWarnings("ArrayRecordComponent")
record Blocks(double[] starts) implements Serializable {
  private static final int MOST = 20;
  private static final int ONE_IN = 5;

  /** The blocks of the frames at these times, which are in order. */
  static Blocks of(double[] times) {
    int count = Math.min(MOST, times.length);
    return new Blocks(
        IntStream.range(0, count)
            .mapToDouble(block -> times[(int) ((long) block * times.length / count)])
            .toArray());
  }

  int count() {
    return starts.length;
  }

  int at(double time) {
    int place = Arrays.binarySearch(starts, time);
    return place >= 0 ? place : -place - 2;
  }

  /** The middle one of every five, or the second of two. */
  boolean isHeldOut(int block) {
    return count() == 2 ? block == 1 : block % ONE_IN == ONE_IN / 2;
  }
}
