package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Made-up moments stand for 50 million agents, which make three sections. */
class TallyTreeTest {
  private final Rounds rounds = Rounds.autoWithIslands(50_000_000);
  private final Islands islands = rounds.islands();
  private final SimulationPlan plan = Runs.free(Runs.sznajd(), TimeGrid.of(1, 0.1), rounds, 1);
  private final Leg leg = new Leg(0, 1);

  @Test
  void anyDivisionOfTheWorkGivesTheSameBits() {
    TallyTree atOnce = new TallyTree(plan, leg);
    atOnce.addIslands(
        plan, leg, IntStream.range(0, islands.count()).mapToObj(this::tally).toList());

    List<Integer> order = new ArrayList<>(IntStream.range(0, islands.count()).boxed().toList());
    Collections.shuffle(order, new Random(1));
    Map<Integer, TallyTree> sections = new TreeMap<>(Collections.reverseOrder());
    for (int island : order) {
      sections.merge(TallyTree.sectionOf(islands, island), tree(island), TallyTree::add);
    }
    TallyTree byTasks =
        sections.values().stream().map(TallyTree::closeSections).reduce(TallyTree::add).get();

    assertThat(sections).hasSize(3).hasSize(TallyTree.sections(islands));
    assertThat(byTasks.observations(plan)).isEqualTo(atOnce.observations(plan));
    assertThat(byTasks.shareBetweenIslands(0)).isEqualTo(atOnce.shareBetweenIslands(0));
    // Island means of ±1 make a variance of 1 between islands, beside 3 within them.
    assertThat(byTasks.observations(plan).get(0).variance()).isCloseTo(4, within(1e-3));
    assertThat(byTasks.shareBetweenIslands(0)).isCloseTo(0.25, within(1e-3));
  }

  @Test
  void missingIslandsAreNoticed() {
    assertThatIllegalStateException().isThrownBy(() -> tree(0).observations(plan));
  }

  private TallyTree tree(int island) {
    TallyTree tree = new TallyTree(plan, leg);
    tree.addIslands(plan, leg, List.of(tally(island)));
    return tree;
  }

  private Tally tally(int island) {
    Tally tally = new Tally(plan, leg);
    Random jitter = new Random(island);
    int end = islands.firstSlot(island + 1) >> rounds.blockBits();
    for (int block = islands.firstSlot(island) >> rounds.blockBits(); block < end; block++) {
      double[] moments = new double[Moments.length(plan.problem())];
      moments[Moments.COUNT] = rounds.blockSize(block);
      moments[Moments.DEVIATION] = 3.0 * rounds.blockSize(block);
      moments[Moments.MEAN] = (island % 2 == 0 ? 1 : -1) + 1e-6 * jitter.nextDouble();
      tally.moments.put(block, moments);
    }
    return tally;
  }
}
