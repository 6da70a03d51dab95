package dev.kinetic.jobs.results;

import static dev.kinetic.jobs.results.Manifests.network;
import static dev.kinetic.jobs.results.Manifests.optimum;
import static dev.kinetic.jobs.results.Manifests.simulation;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.spark.store.Manifest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StandingsTest {
  @Test
  void aGapHasTheEndsThatTheOptimumsIntervalAllows() {
    assertThat(gap(simulation("exact", 10), optimum(5, 4, 8, Map.of())))
        .contains(new Yardstick.Gap(100, 25, 150));
    assertThat(gap(simulation("exact", -2), optimum(-5, -8, -4, Map.of())))
        .contains(new Yardstick.Gap(60, 50, 75));
    assertThat(gap(simulation("exact", 2), optimum(1, -1, 3, Map.of())).orElseThrow().hasInterval())
        .isFalse();
  }

  @Test
  void anOptimumOfOtherConditionsIsNotCompared() {
    Manifest exact = simulation("exact", 10);
    Manifest longer = optimum(5, 4, 8, Map.of("simulation.steps", "9"));

    assertThat(gap(exact, longer)).isEmpty();
    assertThat(advice(exact, longer)).isEmpty();
    assertThat(warnings(exact, longer))
        .containsExactly(
            "simulations/exact is not compared with the optimum, since they differ in"
                + " simulation.steps.");
    assertThat(gap(exact, optimum(5, 4, 8, Map.of("seed", "9")))).isPresent();
  }

  @Test
  void theMeanFieldStandsInForAMissingOptimum() {
    Manifest exact = simulation("exact", 10);
    Manifest meanField =
        Manifests.of("mean-field", Map.of(), Map.of("costs", Map.of("optimal", 8, "exact", 8.1)));

    assertThat(gap(exact, meanField).orElseThrow().percent()).isEqualTo(25);
    assertThat(gap(exact, meanField, optimum(5, 4, 8, Map.of())).orElseThrow().percent())
        .isEqualTo(100);
    // On the grid the law is within 2% of optimal, so the 25% is a small population's bad luck.
    assertThat(advice(exact, meanField)).isEmpty();
  }

  @Test
  void aYardstickThatASimulationClearlyBeatsIsCalledInDoubt() {
    Manifest meanField =
        Manifests.of("mean-field", Map.of(), Map.of("costs", Map.of("optimal", 8)));

    assertThat(warnings(simulation("exact", 6), meanField))
        .singleElement()
        .asString()
        .contains("25% less than the mean-field optimum", "mean-field.cells");
    assertThat(warnings(simulation("exact", 6), optimum(8, 7, 9, Map.of())))
        .singleElement()
        .asString()
        .contains("local optimum");
    Manifest blurred =
        Manifests.of("mean-field", Map.of(), Map.of("costs", Map.of("optimal", 8, "p", 10)));
    assertThat(warnings(network("p", "policy"), simulation("p", 8), blurred))
        .singleElement()
        .asString()
        .contains("20% less than in the mean field");
    assertThat(warnings(simulation("exact", 7.9), meanField)).isEmpty();
    assertThat(warnings(simulation("exact", 6), optimum(8, 5, 9, Map.of()))).isEmpty();
  }

  @Test
  void thePairLawIsFaultedOnlyWithCause() {
    Manifest exact = simulation("exact", 10);
    assertThat(advice(exact, simulation("none", 11), optimum(9.5, 9.4, 9.6, Map.of()))).isEmpty();
    assertThat(advice(exact, optimum(8, 6, 9.9, Map.of()))).isEmpty();

    Advice both =
        advice(exact, simulation("none", 4), optimum(8, 7.9, 8.1, Map.of())).orElseThrow();
    assertThat(both.text())
        .contains("2.5 times as much as no control and 25% more than the optimum");
    assertThat(both.line())
        .isEqualTo(
            "networks.policy.learns = policy, simulation.controllers = [none, exact, policy]");
  }

  @Test
  void adviceNamesThePolicyThatIsThereAndTakesNoNetworksName() {
    Manifest exact = simulation("exact", 10);
    Manifest none = simulation("none", 4);
    Advice use = advice(exact, none, network("p", "policy"), simulation("p", 3)).orElseThrow();
    assertThat(use.text()).endsWith("Use the policy p.");
    assertThat(use.line()).isEmpty();
    assertThat(advice(exact, none, network("policy", "gain")).orElseThrow().line())
        .startsWith("networks.policy2.learns = policy");
  }

  @Test
  void onlyAPolicyIsWarnedOfForLosing() {
    Manifest dear = simulation("p", 6);
    Manifest exact = simulation("exact", 5);
    assertThat(warnings(dear, network("p", "policy"), exact, simulation("none", 7)))
        .singleElement()
        .asString()
        .startsWith("The policy p costs 20% more than the exact controller.");
    assertThat(warnings(dear, network("p", "gain"), exact)).isEmpty();
  }

  /** With a spread of 10, 100 agents have a standard error of 1. */
  @Test
  void aGapsIntervalIncludesTheSimulationsOwnError() {
    Manifest few = Manifests.of("simulations/exact", Map.of(), Map.of("cost", 9, "agents", 100));
    Manifest optimum =
        Manifests.of(
            "optimum",
            Map.of(),
            Map.of(
                "cost",
                10,
                "cost_lower",
                10,
                "cost_upper",
                10,
                "cost_spreads",
                Map.of("exact", 10)));
    Yardstick.Gap gap = gap(few, optimum).orElseThrow();
    assertThat(gap.lower()).isCloseTo(-30.4, within(1e-9));
    assertThat(gap.upper()).isCloseTo(10.4, within(1e-9));
    assertThat(warnings(few, optimum))
        .singleElement()
        .asString()
        .contains("not of the 100 that were simulated", "--initial");
  }

  @Test
  void aPolicyFarAboveTheOptimumIsWarnedOfAndNotRecommended() {
    Manifest policy = simulation("p", 34);
    Manifest exact = simulation("exact", 50);
    Manifest optimum = optimum(10, 9.9, 10.1, Map.of());
    assertThat(warnings(policy, network("p", "policy"), optimum))
        .singleElement()
        .asString()
        .contains("3.4 times as much as the optimum", "networks.p.training", "simulation.dt");
    assertThat(advice(exact, policy, network("p", "policy"), optimum).orElseThrow().text())
        .doesNotContain("Use ")
        .endsWith("see its warning.");
    Manifest savedLittle =
        Manifests.of("optimum", Map.of(), Map.of("cost", 10, "saved_from_start", Map.of("p", 2)));
    assertThat(warnings(policy, network("p", "policy"), savedLittle).get(0))
        .contains("noise of random pairing")
        .doesNotContain("training");
    assertThat(warnings(simulation("p", 10.5), network("p", "policy"), optimum)).isEmpty();
  }

  /** Each of these is about the first output. */
  private static Optional<Yardstick.Gap> gap(Manifest... outputs) {
    Standings standings = new Standings(List.of(outputs));
    Standings.Entry first = standings.entries().get(0);
    return standings.yardstick(first).map(yardstick -> yardstick.gap(first));
  }

  private static Optional<Advice> advice(Manifest... outputs) {
    Standings standings = new Standings(List.of(outputs));
    return Advice.on(standings.entries().get(0), standings);
  }

  private static List<String> warnings(Manifest... outputs) {
    Standings standings = new Standings(List.of(outputs));
    return standings.warnings(standings.entries().get(0));
  }
}
