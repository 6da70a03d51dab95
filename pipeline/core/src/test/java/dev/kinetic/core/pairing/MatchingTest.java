package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Watches who meets whom: agents stand still at x = id, and a step's dt is its number plus 1. */
class MatchingTest {
  static final long SEED = 11;

  private static final Shape LINE = new Shape(1, 1);
  private static final int ALONE = -1;

  @ParameterizedTest
  @CsvSource({
    "2,1",
    "3,1",
    "5,2",
    "7,14",
    "97,3",
    "1023,4",
    "1024,10",
    "1025,1",
    "2049,3",
    "4099,11",
    "8191,5",
    "16385,14",
    "32771,13",
    "65537,9"
  })
  void everyStepIsAPerfectMatching(int agents, int stepsPerRound) {
    for (int[] partners : partners(new Rounds(agents, stepsPerRound), 2 * stepsPerRound + 1)) {
      assertThat(Arrays.stream(partners).filter(partner -> partner == ALONE)).hasSize(agents % 2);
    }
  }

  /** After a round of k steps, each agent then depends on 2^k agents and on none of them twice. */
  @ParameterizedTest
  @CsvSource({"1024,10", "16384,7", "16384,13", "131072,10", "131072,4"})
  void noPartnersShareAnyHistoryOfTheirRound(int agents, int stepsPerRound) {
    int[][] partners = partners(new Rounds(agents, stepsPerRound), 2 * stepsPerRound);
    for (int agent = 0; agent < agents; agent += agents / 50) {
      IntStream history = IntStream.of(agent);
      for (int step = 2 * stepsPerRound - 1; step >= stepsPerRound; step--) {
        int[] partner = partners[step];
        history = history.flatMap(each -> IntStream.of(each, partner[each]));
      }
      assertThat(history.distinct().count()).isEqualTo(1L << stepsPerRound);
    }
  }

  /** Neighbours in a sorted file must not stay among themselves, nor keep to a few partners. */
  @Test
  void tilesThatStayStillMixAllAgents() {
    int agents = (1 << 16) + 77;
    int[][] partners = partners(new Rounds(agents, 3), 30);
    int[] cells = new int[64];
    for (int[] partner : partners) {
      IntStream.range(0, agents)
          .filter(agent -> agent < partner[agent] && agent < 1 << 15 && partner[agent] >> 15 == 1)
          .forEach(agent -> cells[(agent >> 12) * 8 + (partner[agent] >> 12 & 7)]++);
    }
    // Chi-squared with 63 degrees of freedom exceeds 132 with probability 10⁻⁶.
    assertThat(chiSquared(cells)).isLessThan(132);
    // A fresh matching repeats 30·29/2 partners in all, on average, and two tiles may repeat 1,024.
    long distinct =
        IntStream.range(0, agents)
            .mapToLong(agent -> Arrays.stream(partners).mapToInt(p -> p[agent]).distinct().count())
            .sum();
    assertThat(30L * agents - distinct).isLessThan(5000);
  }

  /** Agents that stand still never move apart, so the second interval lasts for several rounds. */
  @Test
  void betweenShufflesEachIslandIsMatchedAfresh() {
    Rounds rounds = new Rounds(9001, 2, 11);
    int[][] partners = partners(rounds, 6);
    Deal deal = new Deal(plan(rounds, 6, partners), 1);
    IntUnaryOperator island = agent -> Math.min(3, deal.slotOf(agent) >> 11);
    for (int step = 2; step < 6; step++) {
      int[] partner = partners[step];
      assertThat(IntStream.range(0, 9001).filter(agent -> partner[agent] != ALONE))
          .hasSize(9000)
          .allMatch(agent -> island.applyAsInt(agent) == island.applyAsInt(partner[agent]));
    }
    // By chance 2 pairs meet again, unless two whole tiles do, with probability under 1%.
    assertThat(IntStream.range(0, 9001).filter(agent -> partners[2][agent] == partners[4][agent]))
        .hasSizeLessThanOrEqualTo(2 * 15);
  }

  /** Chi-squared with 2 degrees of freedom exceeds 27.6 with probability 10⁻⁶. */
  @Test
  void theThreeMatchingsOfFourAgentsAreEquallyFrequent() {
    int steps = 30_000;
    int[] counts = new int[4];
    for (int[] partners : partners(Rounds.auto(4), steps)) {
      counts[partners[0]]++;
    }
    assertThat(chiSquared(Arrays.copyOfRange(counts, 1, 4))).isLessThan(27.6);
  }

  /** Chi-squared with 4 degrees of freedom exceeds 33.4 with probability 10⁻⁶. */
  @Test
  void everyAgentIsAsOftenTheOddOneOut() {
    int[] counts = new int[5];
    for (int[] partners : partners(new Rounds(5, 4), 10_000)) {
      IntStream.range(0, 5).filter(agent -> partners[agent] == ALONE).forEach(a -> counts[a]++);
    }
    assertThat(chiSquared(counts)).isLessThan(33.4);
  }

  private static double chiSquared(int[] counts) {
    double expected = Arrays.stream(counts).average().orElseThrow();
    return Arrays.stream(counts).mapToDouble(c -> (c - expected) * (c - expected) / expected).sum();
  }

  /** By step and agent, under the seed {@link #SEED}. */
  static int[][] partners(Rounds rounds, int steps) {
    int[][] partners = new int[steps][rounds.agents()];
    Arrays.stream(partners).forEach(row -> Arrays.fill(row, ALONE));
    Population start = new Numbered(LINE, rounds.agents());
    assertThat(Runs.run(plan(rounds, steps, partners), start).rows)
        .as("no agent is lost or doubled")
        .isEqualTo(Runs.rows(start));
    return partners;
  }

  private static SimulationPlan plan(Rounds rounds, int steps, int[][] partners) {
    // The last step's dt also serves the closing observation, so it is a step of its own.
    List<Double> lengths = IntStream.rangeClosed(1, steps + 1).mapToObj(n -> (double) n).toList();
    Controller spy = () -> pairs -> record(pairs, partners);
    Model still = new IsotropicModel("still", LINE, Cost.consensus(1), new NoInteraction());
    return new SimulationPlan(
        still, spy, new TimeGrid(steps + 1, lengths, 0), rounds, Sampling.NONE, SEED);
  }

  private static void record(PairBatch pairs, int[][] partners) {
    int step = (int) pairs.dt[0] - 1;
    for (int pair = 0; pair < pairs.size && step < partners.length; pair++) {
      int a = (int) pairs.a[0][pair];
      int b = (int) pairs.b[0][pair];
      if (a == b || partners[step][a] != ALONE || partners[step][b] != ALONE) {
        throw new AssertionError(a + " or " + b + " has two partners at step " + step);
      }
      partners[step][a] = b;
      partners[step][b] = a;
    }
  }

  private record Numbered(Shape shape, int size) implements Population {
    @Override
    public void read(int first, int count, double[] rows) {
      IntStream.range(0, count).forEach(row -> rows[row] = first + row);
    }
  }

  private record NoInteraction() implements Interaction {
    @Override
    public Terms terms() {
      return new Terms(false, false, false, true);
    }

    @Override
    public Evaluator newEvaluator() {
      return pairs -> {};
    }
  }
}
