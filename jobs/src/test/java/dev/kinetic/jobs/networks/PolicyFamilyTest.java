package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.core.stored.StoredNetwork;
import dev.kinetic.spark.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Policies under {@code uncertain}, {@code risk} and {@code sees}. Every run is seeded. */
class PolicyFamilyTest {
  private static final String FLOCK =
      """
      model { name = cucker-smale, dimension = 1, parameters { drift = 0, spread = 3 } }
      cost { target = consensus, control-weight = 0.05 }
      simulation {
        agents = 4096, dt = 0.05, steps = 20
        initial { position.uniform = [-5, 5], velocity.normal { mean = drift, std = spread } }
      }
      networks.policy { learns = policy, layers = [{ units = 8, activation = tanh }], training.epochs = 60 }
      """;
  private static final String RANGES = "uncertain { drift = [-10, 10], spread = [1, 4] }";

  /** One step: a blind agent pays 0.1·u² + (x + u + gust²)², where x has the variance 0.25. */
  private static final String GUST =
      """
      model { name = custom, order = 1, dimension = 1, parameters.gust = 0, force = "gust^2" }
      cost { running = "0", terminal = "x1^2", control-weight = 0.1 }
      uncertain.gust = [0, 2]
      simulation { agents = 4096, dt = 1, steps = 1, initial.position.normal.std = 0.5 }
      networks.policy { learns = policy, layers = [], sees = [] }
      """;

  @TempDir Path directory;

  /**
   * The mean of gust² is 4/3, so the mean cost is least at u = −(4/3)/1.1, where the worst is 8.17.
   * The worst is least at u = −2, where both ends cost 4.65.
   */
  @Test
  void eachRiskReachesItsOwnClosedForm() {
    double forTheMean = control(trained("mean", GUST), 0)[0][0];
    assertThat(forTheMean).isCloseTo(-4.0 / 3 / 1.1, withinPercentage(1));
    double u = control(trained("worst", GUST, "networks.policy.risk = worst"), 0)[0][0];
    double worst = 0.25 + 0.1 * u * u + Math.max(u * u, (u + 4) * (u + 4));
    assertThat(worst).isCloseTo(4.65, withinPercentage(1));
  }

  /** Then the best control is u = −(x + gust²)/1.1. */
  @Test
  void policyIsToldOnlyTheParametersThatItSees() {
    StoredNetwork told = trained("told", GUST, "networks.policy.sees = [x, \"gust^2\"]");
    assertThatThrownBy(() -> control(told, 0)).hasMessageContaining("must be told gust");
    for (double gust : new double[] {0.2, 1.8}) {
      assertThat(control(told.withParameters(Map.of("gust", gust)), 0.3)[0][0])
          .isCloseTo(-(0.3 + gust * gust) / 1.1, within(0.01));
    }
  }

  /** The problem is the same at any drift, so its specialist costs what that for no drift does. */
  @Test
  void defaultPolicyHoldsWhereTheNominalOneFails() {
    trained("nominal", FLOCK);
    Run specialist = Run.of(directory.resolve("nominal"), FLOCK);
    trained("robust", FLOCK, RANGES);
    String moving = "model.parameters.drift = 9";
    Run robust = Run.of(directory.resolve("robust"), FLOCK, RANGES, moving);
    assertThat(robust.cost("policy")).isCloseTo(specialist.cost("policy"), withinPercentage(1));
    Run borrowing =
        Run.of(
            directory.resolve("borrowing"),
            FLOCK,
            moving,
            "controllers.nominal.from = \"" + folder("nominal") + "\"",
            "controllers.robust.from = \"" + folder("robust") + "\"");
    assertThat(borrowing.cost("robust")).isEqualTo(robust.cost("policy"));
    assertThat(borrowing.cost("nominal")).isGreaterThan(1.2 * robust.cost("policy"));
  }

  @Test
  void nominalValuesChangeNoBitOfThePolicyButRangesAndPartnersOutdateIt() throws IOException {
    String brief = "networks.policy.training.epochs = 10";
    Manifest first = Run.of(directory.resolve("a"), FLOCK, RANGES, brief).train("policy");
    String other = "model.parameters { drift = 4, spread = 1.5 }";
    Manifest second = Run.of(directory.resolve("b"), FLOCK, RANGES, brief, other).train("policy");
    assertThat(second.settings()).isEqualTo(first.settings());
    assertThat(Files.readString(folder("b").resolve("network.json")))
        .isEqualTo(Files.readString(folder("a").resolve("network.json")));
    for (String key : new String[] {"uncertain.drift = [-9, 9]", "simulation.partners = all"}) {
      assertThatThrownBy(
              () -> Run.of(directory.resolve("a"), FLOCK, RANGES, brief, key).cost("policy"))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll(
              "was trained for another", key.startsWith("uncertain") ? "[-9,9]" : "partners");
    }
  }

  @Test
  void policyThatSeesMeansIsTrainedByTasksAndGivesTheSameBitsOnAnyPartitioning() {
    String[] lines = {
      FLOCK,
      RANGES,
      "networks.policy { risk = worst, training { epochs = 4, epochs-per-round = 4, workers = 2 } }",
      "simulation { agents = 5001, island-size = 1024 }"
    };
    List<List<Double>> velocities = new ArrayList<>();
    for (int partitions : new int[] {1, 3}) {
      Run run =
          Run.of(
              directory.resolve("p" + partitions),
              String.join("\n", lines),
              "simulation.partitions = " + partitions);
      run.train("policy");
      run.simulate("policy");
      velocities.add(run.column("simulations/policy/agents", "v1"));
    }
    assertThat(velocities.get(1)).hasSize(5001).isEqualTo(velocities.get(0));
  }

  @Test
  void policyThatSeesOnlyItsNeighboursBeatsNoControl() {
    String[] robots = {
      FLOCK,
      "model.parameters.drift = 50, simulation.agents = 1024",
      "networks.policy { sees = \"others(v_other - v, 0.5)\", training.epochs = 30 }"
    };
    StoredNetwork policy = trained("robots", robots);
    Run run = Run.of(directory.resolve("robots"), robots);
    assertThat(run.cost("policy")).isLessThan(0.5 * run.cost("none"));
    double[][] three = {{0, 50}, {0.3, 50.1}, {4, 50}};
    double[] before = policy.control(0, 1, three)[0];
    three[2][1] = 70;
    assertThat(policy.control(0, 1, three)[0]).isEqualTo(before);
  }

  @Test
  void rangeTooShortForAnyCloudIsWarnedOf() {
    Run run =
        Run.of(
            directory,
            FLOCK,
            "simulation.steps = 2, networks.policy { sees = [v, \"others(1, 0.005)\"], training.epochs = 2 }");
    assertThat(run.train("policy").warnings().get(0))
        .contains("clouds of 2048 agents", "fewer than 8 neighbours", "batch-size");
  }

  @Test
  void agentsOnACircleThatStartAtOnePointAreSteered() {
    String[] circle = {
      "model { name = custom, order = 2, dimension = 1, parameters.pace = 0 }",
      "model.domain { box = [0, 6], boundary = periodic }, cost { target = 1, control-weight = 0.1 }",
      "uncertain.pace = [-3, 3], networks.policy { learns = policy, layers = [], training.epochs = 60 }",
      "simulation { agents = 64, dt = 0.1, steps = 10 }",
      "simulation.initial { position.uniform = [5, 5], velocity.uniform = [pace, pace] }"
    };
    trained("circle", circle);
    double perSquare = 0;
    for (int step = 0; step < 10; step++) {
      // The Riccati recursion of v' = v + 0.1·u.
      perSquare = 0.1 + perSquare * 0.1 / (0.1 + perSquare * 0.1);
    }
    assertThat(Run.of(directory.resolve("circle"), circle).cost("policy"))
        .isCloseTo(perSquare, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          policy.sees = ["v_other - v"]    | policy.sees: "v_other - v" looks at a partner
          policy.sees = [v, "mean(w)"]     | policy.sees:
          policy.sees = [[v]]              | policy.sees: must be text
          policy.risk = best               | policy.risk: must be one of mean, worst
          pairs { learns = gain, sees = v } | pairs.sees: is for learns = policy
          policy.sees = ["log(v)"]         | "log(v)" is NaN
          """)
  void faultsAreNamed(String key, String message) {
    assertThatThrownBy(() -> Run.of(directory, FLOCK, "networks." + key).train("policy"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private StoredNetwork trained(String name, String... lines) {
    Run.of(directory.resolve(name), lines).train("policy");
    return StoredNetwork.load(folder(name));
  }

  private Path folder(String name) {
    return directory.resolve(name).resolve("networks/policy");
  }

  private static double[][] control(StoredNetwork policy, double x) {
    return policy.control(0, 1, new double[][] {{x}});
  }
}
