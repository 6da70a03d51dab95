package dev.kinetic.spark.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.spark.LocalSpark;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

class FittingTest {
  @Test
  void treeMergesNeighboursInOrder() {
    List<String> places = IntStream.range(0, 18).mapToObj(Integer::toString).toList();
    String merged =
        FixedTree.reduce(
            spark().parallelize(places, 18), Iterator::next, (a, b) -> a + "+" + b + ")");
    assertThat(merged).isEqualTo("0+1)+2)+3)+4)+5)+6)+7)+8)+9)+10)+11)+12)+13)+14)+15)+16+17))");
  }

  /** The features are x, x again and 1. The labels are 4x + 1 and −3. */
  @Test
  void regressionSharesTheCoefficientOfRepeatedFeatures() {
    List<double[]> rows =
        IntStream.range(0, 9).mapToObj(x -> new double[] {x, x, 1, 4 * x + 1, -3}).toList();
    double[][] found = LeastSquares.fit(spark().parallelize(rows, 2), 3, 2);
    assertThat(found[0]).containsExactly(new double[] {2, 2, 1}, within(1e-10));
    assertThat(found[1]).containsExactly(new double[] {0, 0, -3}, within(1e-10));
  }

  private static JavaSparkContext spark() {
    return JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
  }
}
