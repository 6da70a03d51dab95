package dev.kinetic.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.jobs.report.Findings.Result;
import dev.kinetic.jobs.results.ControllerLabel;
import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Manifests;
import dev.kinetic.jobs.results.Yardstick;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FindingsTest {
  private static final Aim CONSENSUS = new Aim(true, true, Aim.Goal.CONSENSUS);
  private static final Aim TARGET = new Aim(true, true, Aim.Goal.TARGET);
  private static final Aim OWN_COST = new Aim(true, true, null);
  private static final ControllerLabel NONE = new ControllerLabel("none", Role.UNCONTROLLED);
  private static final ControllerLabel EXACT = new ControllerLabel("exact", Role.PAIR_LAW);
  private static final ControllerLabel POLICY = new ControllerLabel("policy", Role.POLICY);

  @Test
  void leadsWithTheBestControllerAndItsDistanceFromTheOptimum() {
    List<Result> ranking =
        List.of(
            reached(POLICY, 10.1),
            reached(EXACT, 15.15),
            reached(network("gain"), 15.1501),
            missed(NONE, 101, 0.9));
    Optional<Yardstick> optimum = Yardstick.of(Manifests.optimum(10, 9.9, 10.1, Map.of()));

    assertThat(
            new Findings(CONSENSUS, ranking, optimum, List.of("model.force"), Map.of(), List.of())
                .sentences(Optional.empty()))
        .containsExactly(
            "The policy does best: it costs 10.1, 1% more than the optimum.",
            "Against the policy, exact and gain cost 50% more; none costs 10 times as much.",
            "Under the policy the population reaches consensus by t = 0.45."
                + " Without control it ends at 90% of its initial spread.",
            "The exact controller does not see model.force.",
            "The optimum costs 10, with a 95% interval from 9.9 to 10.1.");
  }

  @Test
  void manyControllersAreSummedUp() {
    Result[] ranking = new Result[6];
    for (int i = 0; i < ranking.length; i++) {
      ranking[i] = reached(network("n" + i), 100 + i);
    }
    assertThat(sentences(OWN_COST, ranking).get(1))
        .isEqualTo(
            "Against the network n0, n1 costs 1% more; n2 costs 2% more; n5 costs 5% more;"
                + " the rest lie in between.");
  }

  @Test
  void aCostOfTheUsersOwnHasNoGoalAndMayBeNegative() {
    ControllerLabel registered = new ControllerLabel("brake", Role.REGISTERED);
    assertThat(sentences(OWN_COST, reached(registered, -4), reached(NONE, -1)))
        .containsExactly(
            "The controller brake does best: it costs -4.",
            "Against the controller brake, none costs 75% more.");
  }

  @Test
  void withNoCostItTellsTheObservables() {
    Result alone = new Result(NONE, 3, reached(NONE, 3).ending(), Map.of("order", 0.827));
    assertThat(sentences(new Aim(false, false, null), alone))
        .containsExactly("Left to itself, the population ends with order = 0.827.");
  }

  @Test
  void saysHowFarAMissIs() {
    assertThat(sentences(TARGET, missed(network("gain"), 3, 0.25)))
        .containsExactly(
            "Under the network gain the cost is 3.",
            "Under the network gain the population ends at 25% of its initial distance from the"
                + " target.");
  }

  @Test
  void aPopulationThatStartsAtItsGoalNeedsNoDivisionByZero() {
    Result stays = new Result(EXACT, 0, new Ending(10, 0, 0, 0, 0, 0, 0.0), Map.of());
    Result leaves = new Result(NONE, 2, new Ending(10, 0, 0.5, 0.25, 0, 0, null), Map.of());
    List<String> sentences = sentences(TARGET, stays, leaves);
    assertThat(sentences.get(1)).isEqualTo("Against the exact controller, none costs 2 more.");
    assertThat(sentences.get(2)).endsWith("of 0.5, having started at 0.");
  }

  @Test
  void withoutSimulationsItSaysWhatThereIs() {
    Map<String, Double> meanField = Map.of("optimal", 0.1, "exact", 0.1002);
    assertThat(
            new Findings(TARGET, List.of(), Optional.empty(), List.of(), meanField, List.of())
                .sentences(Optional.empty()))
        .containsExactly(
            "In the mean field, the optimal control of the whole population costs 0.1."
                + " Against that, exact costs 0.2% more.");
    List<FitView> fit = List.of(new FitView("gain", "gain", 1, 0, 0.04, 5, 1, 0));
    assertThat(
            new Findings(TARGET, List.of(), Optional.empty(), List.of(), Map.of(), fit)
                .sentences(Optional.empty()))
        .containsExactly(
            "No population has been simulated yet.",
            "The closest network is gain, with a mean relative error of 0.04%.");
  }

  private static List<String> sentences(Aim aim, Result... ranking) {
    return new Findings(aim, List.of(ranking), Optional.empty(), List.of(), Map.of(), List.of())
        .sentences(Optional.empty());
  }

  private static ControllerLabel network(String name) {
    return new ControllerLabel(name, Role.IMITATION);
  }

  private static Result reached(ControllerLabel controller, double cost) {
    return new Result(controller, cost, new Ending(10, 1, 0, 0, 0, 0, 0.45), Map.of());
  }

  private static Result missed(ControllerLabel controller, double cost, double distance) {
    return new Result(
        controller, cost, new Ending(10, 1, distance, distance * distance, 0, 0, null), Map.of());
  }
}
