package dev.kinetic.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Cost;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FindingsTest {
  private static final Cost CONSENSUS = Cost.consensus(1);
  private static final Cost TARGET = new Cost(List.of(0.0), 1);

  @Test
  void leadsWithExactAndComparesTheRest() {
    Map<String, Ending> endings = new LinkedHashMap<>();
    endings.put("none", missed(200, 0.9));
    endings.put("exact", reached(20, 0.45));
    endings.put("u-fnn", missed(21, 0.02));
    endings.put("gain", reached(19.99, 0.45));

    assertThat(Findings.of(CONSENSUS, endings, Map.of(), List.of()))
        .containsExactly(
            "Under the exact controller the population reaches consensus by t = 0.45, at a cost of 20.",
            "Without control it ends at 90% of its initial spread, and costs 10 times as much.",
            "It reaches consensus under the network gain, but not under u-fnn. Against exact, the"
                + " costs run from 0.05% less (gain) to 5% more (u-fnn).");
  }

  @Test
  void networksThatMatchExactAreSummedUp() {
    Map<String, Ending> endings = new LinkedHashMap<>();
    endings.put("exact", reached(20, 1));
    endings.put("gain", reached(20.00001, 1));
    endings.put("u-rnn", reached(19.99999, 1));
    assertThat(Findings.of(TARGET, endings, Map.of(), List.of()).get(1))
        .endsWith("Against exact, each costs the same within 0.001%.");

    endings.put("u-fnn", reached(20.01, 1));
    assertThat(Findings.of(TARGET, endings, Map.of(), List.of()).get(1))
        .endsWith("Against exact, they cost up to 0.05% more (u-fnn).");
  }

  @Test
  void saysHowFarAMissIs() {
    assertThat(Findings.of(TARGET, Map.of("gain", missed(3, 0.25)), Map.of(), List.of()))
        .containsExactly(
            "Under the network gain the population does not reach its target, at a cost of 3.",
            "It ends at 25% of its initial distance from the target; the goal is 1%.");
  }

  @Test
  void aPopulationThatStartsAtItsGoalNeedsNoDivisionByZero() {
    Ending stays = new Ending(10, 0, 0, 0, 0, 0.0);
    Ending leaves = new Ending(10, 2, 0, 0.5, 0.25, null);
    assertThat(
            Findings.of(TARGET, Map.of("exact", stays, "none", leaves), Map.of(), List.of()).get(1))
        .endsWith("of 0.5, having started at 0, and costs 2 more.");
    assertThat(
            Findings.of(TARGET, Map.of("none", stays, "exact", leaves), Map.of(), List.of()).get(2))
        .isEqualTo("Without control it reaches its target by t = 0, and costs 100% less.");
  }

  @Test
  void withoutSimulationsItSaysWhatThereIs() {
    Map<String, Double> meanField = Map.of("none", 2.0, "optimal", 0.1, "exact", 0.1002);
    assertThat(Findings.of(TARGET, Map.of(), meanField, List.of()))
        .containsExactly(
            "In the mean field, the optimal control of the whole population costs 0.1."
                + " Against that, exact costs 0.2% more.");
    List<FitView> fit = List.of(new FitView("gain", "gain", 1, 0, 0.04, 5, 1, 0));
    assertThat(Findings.of(TARGET, Map.of(), Map.of(), fit))
        .containsExactly(
            "No population has been simulated yet.",
            "The closest network is gain, with a mean relative error of 0.04%.");
  }

  private static Ending reached(double cost, double time) {
    return new Ending(10, cost, 1, 0, 0, time);
  }

  private static Ending missed(double cost, double distance) {
    return new Ending(10, cost, 1, distance, distance * distance, null);
  }
}
