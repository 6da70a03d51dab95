package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling.Histogram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tuning the kernels must change no bit of any state, statistic, histogram or track. The hashes are
 * what this class computes with the jar of release 1.0.0.
 */
class ReleasedBitsTest {
  /** Two blocks of eight tiles, the second with an odd count of agents left over. */
  private static final Rounds ROUNDS = new Rounds(2 * 4096 + 701, 12);

  @ParameterizedTest
  @CsvSource({
    "flock, exact, 0, 837672596",
    "flock, exact, 0.07, -815223394",
    "flock, none, 0, 484227217",
    "slow flock, exact, 0, 246702712",
    "sznajd, exact, 0, -144859087",
    "quasi-morse, exact, 0, -2009670733",
    "waves, exact, 0, -647584166",
    "waves, none, 0, 1761913997"
  })
  void aSeedGivesTheBitsOfTheFirstRelease(String name, String law, double epsilon, int hash) {
    assertThat(hash(name, law, epsilon)).isEqualTo(hash);
  }

  static int hash(String name, String law, double epsilon) {
    Model model = model(name);
    Controller controller = law.equals("exact") ? Controllers.exact(model) : Controllers.none();
    Interval range = new Interval(-0.73, 1.1);
    List<Histogram> histograms =
        List.of(
            new Histogram(0, range, 50),
            new Histogram(model.shape().width() - 1, range, 7),
            new Histogram(Histogram.SPEED, new Interval(0, 1.3), 9));
    TimeGrid time = new TimeGrid(40, List.of(0.05), epsilon);
    SimulationPlan plan =
        new SimulationPlan(model, controller, time, ROUNDS, new Sampling(histograms, 1, 5), 7);
    Runs.Outcome outcome = Runs.run(plan, Runs.uniform(model.shape(), ROUNDS.agents(), -1, 1.2, 3));
    List<Object> all = new ArrayList<>(List.of(Arrays.hashCode(outcome.rows)));
    for (Observation seen : outcome.steps) {
      Collections.addAll(all, seen.mean(), seen.variance(), seen.runningCost(), seen.outside());
      seen.counts().forEach(counts -> all.add(Arrays.hashCode(counts)));
      seen.tracks().forEach(track -> Collections.addAll(all, track.agent(), track.state()));
    }
    return all.hashCode();
  }

  private static Model model(String name) {
    Cost consensus = Cost.consensus(0.005);
    return switch (name) {
      case "flock" -> Models.cuckerSmale(7, consensus);
      case "slow flock" ->
          Models.cuckerSmale(3, new Cost(List.of(1.0, 0.0, -1.0), 2), Map.of("beta", 0.25));
      case "sznajd" -> Models.sznajd(1, new Cost(List.of(0.0), 0.05));
      case "quasi-morse" -> Models.quasiMorse(2, consensus);
      case "waves" ->
          Formulas.model(
              new Shape(1, 2),
              consensus,
              Map.of("alignment", "sin(9 * r) + cos(9 * r) - cos(r) + exp(-r)"),
              Map.of());
      default -> throw new IllegalArgumentException(name);
    };
  }
}
