package dev.kinetic.core.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.Problems;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Population terms against plain loops over the agents, and against central differences. */
class CloudFormulasTest {
  private static final double RANGE = 0.6;
  private static final double TIME = 0.3;

  /** The second axis is a circle of length 2. */
  private static final Problem PROBLEM =
      Problems.of(
          """
          model.traits.mass = 1; model.parameters.reach = 0.6
          model.domain.box = [-1, 1]; model.domain.boundary = ['open', 'periodic']
          model.formulas.density = 'others(mass_other, reach)'; model.formulas.gap = 'v - mean(v)'
          """);

  private static final List<Formula> FORMULAS =
      Stream.of(
              "gap",
              "mean(sum(gap^2)) * t",
              "others(density_other * (x_other - x), reach)",
              "mean(r^2)",
              "speed_other * mass")
          .map(text -> new Formula("f", text))
          .toList();

  @ParameterizedTest
  @CsvSource({"2, false", "37, false", "37, true", "600, true"})
  void formulasHaveTheValuesOfPlainLoops(int agents, boolean weighted) {
    Random random = new Random(agents);
    Plain plain = new Plain(columns(5, agents, random), weights(agents, weighted, random));
    CloudFormulas formulas =
        new CloudFormulas(PROBLEM, PROBLEM.language().expand(FORMULAS), agents);
    formulas.weigh(plain.weights);
    double[][] values = formulas.evaluate(plain.rows, TIME);
    double[][] expected = plain.values();
    assertThat(values.length).isEqualTo(expected.length);
    for (int formula = 0; formula < expected.length; formula++) {
      assertThat(values[formula]).containsExactly(expected[formula], within(1e-13));
    }
  }

  @ParameterizedTest
  @CsvSource({"37, false", "37, true", "600, true"})
  void theirGradientIsThatOfCentralDifferences(int agents, boolean weighted) {
    Random random = new Random(agents);
    double[][] rows = columns(5, agents, random);
    AgentFormulas compiled = PROBLEM.language().expand(FORMULAS);
    CloudFormulas formulas = new CloudFormulas(PROBLEM, compiled, agents);
    formulas.weigh(weights(agents, weighted, random));
    double[][] by = columns(compiled.size(), agents, random);
    double[][] gradient = new double[4][agents];
    formulas.pullBack(rows, TIME, by, gradient);
    for (int column = 0; column < gradient.length; column++) {
      int agent = agents - 1 - column;
      rows[column][agent] += 1e-6;
      double above = dot(by, formulas.evaluate(rows, TIME));
      rows[column][agent] -= 2e-6;
      double below = dot(by, formulas.evaluate(rows, TIME));
      rows[column][agent] += 1e-6;
      assertThat(gradient[column][agent]).isCloseTo((above - below) / 2e-6, within(1e-7));
    }
  }

  @Test
  void aSpreadOfZeroHasNoSlope() {
    CloudFormulas spread = formulas("sqrt(mean((x1 - mean(x1))^2))", 4);
    double[][] gradient = new double[4][4];
    spread.pullBack(new double[5][4], 0, new double[][] {{1, 1, 1, 1}}, gradient);
    assertThat(gradient[0]).containsOnly(0);
  }

  @Test
  void anAgentWithNoNeighbourIsNamedAsTheCauseOfZeroOverZero() {
    double[][] rows = {{0, 0.1, 5}, {0, 0, 0}, {1, 2, 3}, {0, 0, 0}, {1, 1, 1}};
    assertThatThrownBy(() -> formulas("sum(others(v_other, reach) / density)", 3).evaluate(rows, 0))
        .hasMessageEndingWith(
            "is NaN, which is not finite, at x1 = 5.0, x2 = 0.0, v1 = 3.0, v2 = 0.0, mass = 1.0;"
                + " others(mass_other, reach) is 0 for an agent with no neighbour within 0.6, and 0/0 has"
                + " no value: keep the divisor above 0, as in max(others(mass_other, reach), 1e-12)");
    assertThatThrownBy(() -> formulas("log(density)", 3).evaluate(rows, 0))
        .hasMessageEndingWith("is 0 for an agent with no neighbour within 0.6");
    assertThatThrownBy(() -> formulas("mean(density / density)", 3).evaluate(rows, 0))
        .hasMessageEndingWith("such as 0/0 for one with no neighbour");
    assertThat(
            formulas("density > 0 ? others(v1_other, reach) / density : 7", 3).evaluate(rows, 0)[0])
        .containsExactly(2, 1, 7);
  }

  @Test
  void aGroupOfAnySizeHasTheMeanRatesOfAllPartners() {
    GroupRates group =
        new GroupRates(
            Problems.of(
                "model.order = 1; model.dimension = 1; model.alignment = 'mean(x1)';"
                    + " model.force = 'others(1, 1.5)'; model.noise = 'r'"),
            3);
    double[][] rows = {{0, 1, 5}};
    Rates three = group.find(rows, 3, 0, 0.1);
    assertThat(three.driven[0]).containsExactly(new double[] {6.5, 3.5, -9}, within(1e-14));
    assertThat(three.noise[0]).containsExactly(3, 2.5, 4.5);
    assertThat(group.find(rows, 2, 0, 0.1).driven[0]).startsWith(1.5, 0.5);
    assertThat(group.find(rows, 1, 0, 0.1).driven[0]).startsWith(0);
  }

  /** The densities are 1/2, 1/2 and 0, and each agent gets the mean of the other two. */
  @Test
  void aTermOfThePartnerCountsAsSeeingThePartner() {
    double[][] rows = {{0, 0.1, 5}, {0, 0, 0}, {1, 2, 3}, {0, 0, 0}, {1, 1, 1}};
    assertThat(formulas("density_other", 3).evaluate(rows, 0)[0]).containsExactly(0.25, 0.25, 0.5);
  }

  private static CloudFormulas formulas(String text, int agents) {
    return new CloudFormulas(
        PROBLEM, PROBLEM.language().compile(List.of(new Formula("f", text))), agents);
  }

  private static double dot(double[][] a, double[][] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> Columns.dot(a[k], b[k])).sum();
  }

  private static double[][] columns(int count, int agents, Random random) {
    return Stream.generate(() -> random.doubles(agents, -1, 1).toArray())
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double[] weights(int agents, boolean weighted, Random random) {
    double[] raw = random.doubles(agents, 0.1, 1).map(each -> weighted ? each : 1).toArray();
    double total = Arrays.stream(raw).sum();
    return Arrays.stream(raw).map(each -> each / total).toArray();
  }

  /** The {@link #FORMULAS}, as their definitions read. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Plain(double[][] rows, double[] weights) {
    double[][] values() {
      double[] mass = rows[4];
      double[] density = each(i -> others(i, RANGE, j -> mass[j]));
      double[] gap1 = each(i -> rows[2][i] - mean(j -> rows[2][j]));
      double[] gap2 = each(i -> rows[3][i] - mean(j -> rows[3][j]));
      double squares = mean(i -> others(i, 9, j -> distance(i, j) * distance(i, j)));
      return new double[][] {
        gap1,
        gap2,
        each(i -> TIME * mean(j -> gap1[j] * gap1[j] + gap2[j] * gap2[j])),
        each(i -> others(i, RANGE, j -> density[j] * apart(0, i, j))),
        each(i -> others(i, RANGE, j -> density[j] * apart(1, i, j))),
        each(i -> squares),
        each(i -> others(i, 9, j -> Math.hypot(rows[2][j], rows[3][j]) * mass[i]))
      };
    }

    private double[] each(IntToDoubleFunction f) {
      return IntStream.range(0, weights.length).mapToDouble(f).toArray();
    }

    private double mean(IntToDoubleFunction f) {
      return Columns.dot(weights, each(f));
    }

    private double others(int i, double range, IntToDoubleFunction f) {
      return mean(j -> j != i && distance(i, j) < range ? f.applyAsDouble(j) : 0)
          / (1 - weights[i]);
    }

    private double distance(int i, int j) {
      return Math.hypot(apart(0, i, j), apart(1, i, j));
    }

    private double apart(int axis, int i, int j) {
      double gap = rows[axis][j] - rows[axis][i];
      return axis == 0 ? gap : Math.IEEEremainder(gap, 2);
    }
  }
}
