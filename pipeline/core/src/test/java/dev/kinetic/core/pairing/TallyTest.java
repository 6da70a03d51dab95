package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Made-up moments stand for 50 million agents. */
class TallyTest {
  private final Rounds rounds = Rounds.autoWithIslands(50_000_000);
  private final SimulationPlan plan = Runs.free(Runs.sznajd(), TimeGrid.of(1, 0.1), rounds, 1);
  private final Leg leg = new Leg(0, 1);

  @Test
  void anyDivisionOfTheWorkGivesTheSameBits() {
    List<Tally> parts = new ArrayList<>(islands());
    Collections.shuffle(parts, new Random(1));
    Tally whole = parts.parallelStream().reduce(Tally::add).orElseThrow();

    List<Observation> seen = Tally.observations(plan, leg, List.of(whole));
    assertThat(seen).isEqualTo(Tally.observations(plan, leg, islands()));
    // Island means of ±1 make a variance of 1 between islands, beside 3 within them.
    assertThat(seen.get(0).variance()).isCloseTo(4, within(1e-3));
    assertThat(whole.shareBetweenIslands(0)).isCloseTo(0.25, within(1e-3));
  }

  @Test
  void aMissingIslandIsNoticed() {
    assertThatIllegalStateException()
        .isThrownBy(() -> Tally.observations(plan, leg, islands().subList(1, rounds.blocks())));
  }

  private List<Tally> islands() {
    return IntStream.range(0, rounds.blocks()).mapToObj(this::tally).toList();
  }

  private Tally tally(int island) {
    int size = rounds.firstSlot(island + 1) - rounds.firstSlot(island);
    double mean = (island % 2 == 0 ? 1 : -1) + 1e-6 * new Random(island).nextDouble();
    StepSums sums = new StepSums(plan, 1);
    sums.moments.add(new Moments(size, new double[] {mean}, 3.0 * size));
    Tally tally = new Tally(plan, leg);
    tally.addIsland(island, new StepSums[] {sums});
    return tally;
  }
}
