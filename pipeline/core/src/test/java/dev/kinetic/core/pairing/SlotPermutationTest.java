package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SlotPermutationTest {
  @Property(tries = 60, seed = "1")
  void everyAgentGetsItsOwnSlot(@ForAll @IntRange(min = 2, max = 140_000) int n, @ForAll long key) {
    SlotPermutation slots = new SlotPermutation(n, key);
    int[] dealt = IntStream.range(0, n).map(slots::slotOf).toArray();
    assertThat(IntStream.range(0, n).filter(agent -> slots.agentAt(dealt[agent]) != agent))
        .isEmpty();
    assertThat(Arrays.stream(dealt).filter(slot -> slot < 0 || slot >= n)).isEmpty();
  }

  @Property(tries = 200, seed = "2")
  void theLargestPopulationDoesNotOverflow(
      @ForAll @IntRange(max = Rounds.MAX_AGENTS - 1) int agent, @ForAll long key) {
    SlotPermutation slots = new SlotPermutation(Rounds.MAX_AGENTS, key);
    assertThat(slots.slotOf(agent)).isBetween(0, Rounds.MAX_AGENTS - 1);
    assertThat(slots.agentAt(slots.slotOf(agent))).isEqualTo(agent);
  }

  /** Chi-squared with 1023 degrees of freedom exceeds 1253 with probability 10⁻⁶. */
  @Test
  void partnersAreIndependentInTheirHighAndLowBits() {
    int n = 1 << 20;
    SlotPermutation slots = new SlotPermutation(n, 7);
    for (int shift : new int[] {0, 5, 10, 15}) {
      int[] cells = new int[1024];
      for (int slot = 0; slot < n; slot += 2) {
        cells[(slots.agentAt(slot) >> shift & 31) * 32 + (slots.agentAt(slot + 1) >> shift & 31)]++;
      }
      double expected = n / 2.0 / cells.length;
      double chiSquared =
          Arrays.stream(cells).mapToDouble(c -> (c - expected) * (c - expected) / expected).sum();
      assertThat(chiSquared).isLessThan(1253);
    }
  }
}
