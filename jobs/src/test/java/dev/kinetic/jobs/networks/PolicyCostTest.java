package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Small versions of the table in docs/policy.md. Every run is seeded, so none fails by chance. The
 * tolerances of 2% are over three standard errors of a cost on these agents.
 */
class PolicyCostTest {
  private static final String SMALL =
      """
      model { name = custom, order = 1, dimension = 1 }
      simulation { agents = 32768, dt = 0.1, steps = 20, initial.position.uniform = [-1, 1] }
      networks.policy { learns = policy, layers = [{ units = 16, activation = tanh }], training.epochs = 150 }
      """;

  @TempDir Path directory;

  /** With u = −k·(x − mean) the variance obeys V' = ((1 − Δt(p + k))² + Δt²p²)·V + σ²Δt. */
  @Test
  void noisyConsensusReachesTheOptimumOfDynamicProgramming() {
    Run run =
        trained(
            "model { alignment = 1, noise = 0.5 }, cost { target = consensus, control-weight = 0.5 }");
    double dt = 0.1;
    double perVariance = 0;
    double constant = 0;
    for (int step = 0; step < 20; step++) {
      double k = perVariance * (1 - dt) / (0.5 + perVariance * dt);
      constant += perVariance * 0.25 * dt;
      perVariance =
          dt * (1 + 0.5 * k * k) + perVariance * (Math.pow(1 - dt * (1 + k), 2) + dt * dt);
    }
    assertThat(run.cost("policy")).isCloseTo(perVariance / 3 + constant, withinPercentage(2));
  }

  /** One step: x² + 0.1·u² + 0.4·|u| + (x + u)² is least at |u| = max(|x| − 0.2, 0)/1.1. */
  @Test
  void controlIsExactlyZeroWhereActingDoesNotPayAndStaysWithinTheLimit() {
    Run run =
        trained(
            "cost { target = 0, control-weight = 0.1, control-l1 = 0.4, control-limit = 0.5, terminal = \"x1^2\" }",
            "simulation { dt = 1, steps = 1 }, networks.policy.training.epochs = 400");
    for (double x : new double[] {-0.15, 0, 0.15}) {
      assertThat(run.control(0, x)[0]).isZero();
    }
    assertThat(run.control(0, 0.53)[0]).isCloseTo(-0.3, withinPercentage(5));
    assertThat(run.control(0, -0.95)[0]).isBetween(0.499, 0.5);
  }

  @Test
  void targetAcrossTheSeamOfCircleIsReachedTheShortWay() {
    Run run =
        trained(
            "model.domain { box = [0, 6], boundary = periodic }, cost { target = 0.5, control-weight = 0.2 }",
            "simulation.initial.position.uniform = [5, 6]");
    assertThat(run.control(0, 5.5)[0]).isGreaterThan(1);
    assertThat(run.control(0.5, 6.25)).containsExactly(run.control(0.5, 0.25));
  }

  @Test
  void leadersPullFollowersWhoCannotBeSteered() {
    Run run =
        trained(
            "model { alignment = 3, traits.leader = 0, actuation = leader }",
            "cost { target = 2, control-weight = 0.05 }",
            "simulation.initial = null",
            "simulation.initial.mixture = [{ weight = 3 }, { weight = 1, traits.leader = 1 }]");
    assertThat(run.cost("policy")).isLessThan(run.cost("exact"));
    assertThat(run.control(0, 0, 0)[0]).isZero();
  }

  /** Left alone the cost passes 10¹⁰⁰, and all agents start at one point. */
  @Test
  void unstableAgentsThatCoincideAreTamed() {
    Run run =
        trained(
            "model { self = 10, attraction = \"exp(-r)\" }, cost { target = 0, control-weight = 1 }",
            "simulation { agents = 256, dt = 0.02, steps = 700, initial.position.uniform = [1, 1] }",
            "networks.policy.training { epochs = auto, batch-size = 16 }");
    assertThat(run.cost("policy")).isLessThan(1.02 * run.cost("exact"));
  }

  @Test
  void modelInJavaWithEpsilonAndListedStepsBeatsThePairLaw() {
    Run run =
        trained(
            "model = null, model { name = anisotropic, dimension = 1 }",
            "simulation { agents = 1024, dt = [0.05, 0.05, 0.1, 0.1, 0.1, 0.1], steps = 6, epsilon = 0.1 }",
            "networks.policy.training { epochs = 80, batch-size = 64 }");
    assertThat(run.cost("policy")).isLessThan(run.cost("exact")).isLessThan(run.cost("none"));
  }

  @Test
  void costThatIsNeverFiniteNamesItsFormula() {
    assertThatThrownBy(
            () -> trained("cost.running = \"log(x1)\"", "networks.policy.training.epochs = 4"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cost.running");
  }

  private Run trained(String... lines) {
    Run run = Run.of(directory, SMALL, String.join("\n", lines));
    assertThat(run.train("policy").warnings()).isEmpty();
    return run;
  }
}
