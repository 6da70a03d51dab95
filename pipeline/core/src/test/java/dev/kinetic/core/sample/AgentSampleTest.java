package dev.kinetic.core.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgentSampleTest {
  private static final int MANY = 3_000_000;
  private static final Problem LED =
      Problems.of(
          "model.order = 1; model.dimension = 1; model.traits.leader = 0; model.actuation = 'leader'");

  /**
   * The squares of evenly spaced numbers on [0, 1] have the mean 1/3, and the mean square 1/5. A
   * sample of 2¹⁶ knows those to 0.35% and 0.5%.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, MANY - 1, 1_000_003})
  void aCloudHasTheMomentsOfItsFileInAnyOrderOfTheRows(int stride) {
    Population file =
        rows(
            LED,
            MANY,
            row -> new double[] {Math.pow((long) row * stride % MANY / (double) MANY, 2), 1});
    WeightedCloud cloud = AgentSample.of(LED, file, 1 << 16, 1).balanced().pick(64, 5);
    double[] x = cloud.columns()[0];
    assertThat(Columns.dot(cloud.weights(), x)).isCloseTo(1 / 3.0, withinPercentage(1.2));
    assertThat(Columns.dot(x, x) / 64).isCloseTo(1 / 5.0, withinPercentage(1.6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"model.actuation = 'leader'", "model.actuation = 'x1 > 0'", ""})
  void threeLeadersAtTheEndOfAFileAreShownAndCountForTheirShare(String keys) {
    Problem problem =
        Problems.of("model.order = 1; model.dimension = 1; model.traits.leader = 0;" + keys);
    boolean byTrait = !keys.contains("x1");
    Population file =
        rows(
            problem,
            MANY,
            row -> row < MANY - 3 ? new double[2] : new double[] {1, byTrait ? 1 : 0});
    AgentSample sample = AgentSample.of(problem, file, 1000, 1);

    assertThat(sample.toShow(80))
        .extracting(AgentSample.Agent::id)
        .contains(MANY - 3, MANY - 2, MANY - 1)
        .doesNotHaveDuplicates();
    for (WeightedCloud cloud : List.of(sample.deal(32, 1), sample.balanced().pick(32, 1))) {
      assertThat(Arrays.stream(cloud.columns()[0]).sum()).isEqualTo(3);
      assertThat(Columns.dot(cloud.weights(), cloud.columns()[0]))
          .isCloseTo(3.0 / MANY, withinPercentage(1e-9));
    }
  }

  @Test
  void leadersWhoAllDifferAreStillOneGroup() {
    Population file = rows(LED, 100_000, row -> new double[] {0, row < 100 ? 1 + row : 0});
    assertThat(AgentSample.of(LED, file, 1000, 1).rarestShare()).isEqualTo(0.001);
  }

  @Property(seed = "1", tries = 200)
  void aCloudHoldsNoAgentTwiceAndItsWeightsAddUpToOne(
      @ForAll @IntRange(min = 2, max = 300) int size,
      @ForAll @IntRange(min = 1, max = 40) int kinds,
      @ForAll @IntRange(min = 2, max = 300) int agents) {
    Population file = rows(LED, size, row -> new double[] {row, row < kinds ? row : 0});
    AgentSample sample = AgentSample.of(LED, file, 4096, size);
    assertThat(sample.deal(agents, kinds).columns()[0]).doesNotHaveDuplicates();
    for (WeightedCloud cloud :
        List.of(sample.deal(agents, kinds), sample.balanced().pick(agents, kinds))) {
      assertThat(cloud.size()).isEqualTo(Math.min(size, agents));
      assertThat(Arrays.stream(cloud.columns()[0])).allMatch(x -> x >= 0 && x < size);
      assertThat(Arrays.stream(cloud.weights()).sum()).isCloseTo(1, within(1e-12));
    }
  }

  private static Population rows(Problem problem, int size, IntFunction<double[]> rows) {
    return new Population() {
      @Override
      public Shape shape() {
        return problem.shape();
      }

      @Override
      public int size() {
        return size;
      }

      @Override
      public void read(int first, int count, double[] into) {
        for (int row = 0; row < count; row++) {
          System.arraycopy(rows.apply(first + row), 0, into, 2 * row, 2);
        }
      }
    };
  }
}
