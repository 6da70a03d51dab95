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

  @Test
  void slotMeetsSlotXorTwoToTheStep() {
    Rounds rounds = new Rounds(1 << 14, 13);
    int[][] partners = partners(rounds, 26);
    SimulationPlan plan = plan(rounds, 26, partners);
    for (int step = 0; step < 26; step++) {
      SlotPermutation slots = plan.slots(plan.leg(step, 26));
      int bit = 1 << (step % 13);
      int[] expected = new int[rounds.agents()];
      Arrays.setAll(expected, agent -> slots.agentAt(slots.slotOf(agent) ^ bit));
      assertThat(partners[step]).isEqualTo(expected);
    }
  }

  /** Agents that stand still never drift apart, so the second stay lasts for several rounds. */
  @Test
  void aStayDealsAfreshWithinEachIsland() {
    Rounds rounds = new Rounds(9001, 2, 11);
    int[][] partners = partners(rounds, 6);
    SlotPermutation homes = plan(rounds, 6, partners).deal(1);
    IntUnaryOperator island = agent -> rounds.islands().ofSlot(homes.slotOf(agent));
    for (int step = 2; step < 6; step++) {
      int[] partner = partners[step];
      assertThat(IntStream.range(0, 9001).filter(agent -> partner[agent] != ALONE))
          .hasSize(9000)
          .allMatch(agent -> island.applyAsInt(agent) == island.applyAsInt(partner[agent]));
    }
    // By chance 2 pairs meet again, and more than 15 with probability under 10⁻⁹.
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

  private static int[][] partners(Rounds rounds, int steps) {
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
        still, spy, new TimeGrid(steps + 1, lengths, 0), rounds, Sampling.NONE, 11);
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
