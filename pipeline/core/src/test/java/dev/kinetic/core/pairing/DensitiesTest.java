package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling.Histogram;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value is counted between the edges that are stored with its bin. */
class DensitiesTest {
  private static final Shape LINE = new Shape(1, 1);

  /** 0.29 · 100 is just under 29. */
  @Test
  void eachHundredthLiesInTheBinThatItStarts() {
    double[] values = IntStream.range(0, 100).mapToDouble(i -> i / 100.0).toArray();
    int[] counts = count(new Histogram(0, new Interval(0, 1), 100), values);
    assertThat(Arrays.copyOfRange(counts, 1, 101)).containsOnly(1);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 100",
    "-1, 1, 7",
    "-0.3, 1e9, 1000",
    "1e6, 1000000.7, 13",
    "1e15, 1000000000000001, 100",
    "-1e-300, 1e-300, 10",
    "2, 2, 3",
    "0, 5, 1"
  })
  void countsFollowTheEdgesForSpreadAndForCollapsedTiles(double lower, double upper, int bins) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 400; trial++) {
      Histogram histogram = new Histogram(trial % 2 - 1, new Interval(lower, upper), bins);
      double edge = histogram.edge(random.nextInt(bins + 1));
      double centre = edge + random.nextInt(-1, 2) * (upper - lower) * 0.4 / bins;
      double spread = Math.scalb(upper - lower, -random.nextInt(70));
      check(histogram, random.doubles(20, -1, 1).map(z -> centre + spread * z).toArray());
      check(histogram, Math.nextDown(edge), edge, Math.nextUp(edge), -0.0, -1e139, 1e139);
      check(histogram, edge, edge);
    }
  }

  private static void check(Histogram histogram, double... values) {
    int[] expected = new int[histogram.bins() + 2];
    DoubleStream.of(values)
        .map(value -> histogram.column() == Histogram.SPEED ? Math.sqrt(value * value) : value)
        .forEach(value -> expected[bin(histogram, value)]++);
    assertThat(count(histogram, values)).as("%s", Arrays.toString(values)).isEqualTo(expected);
  }

  private static int bin(Histogram histogram, double value) {
    int bin = 0;
    while (bin < histogram.bins() && value >= histogram.edge(bin)) {
      bin++;
    }
    return value > histogram.range().upper() ? bin + 1 : bin;
  }

  private static int[] count(Histogram histogram, double[] values) {
    Tile tile = new Tile(1, values.length);
    System.arraycopy(values, 0, tile.columns[0], 0, values.length);
    LaneMoments moments = new LaneMoments(0, 1);
    moments.add(tile, tile);
    int[][] counts = {new int[histogram.bins() + 2]};
    new Densities(LINE, new Sampling(List.of(histogram), 1, 0))
        .count(tile, values.length, moments, counts);
    return counts[0];
  }
}
