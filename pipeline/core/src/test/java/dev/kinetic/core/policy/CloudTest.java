package dev.kinetic.core.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.core.sample.AgentSample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Clouds of a family whose drift is uncertain, and of whose agents one in fifty is a leader. */
class CloudTest {
  private static final Problem PROBLEM =
      Problem.fromKeys(
          Map.of(
              "model.name", "\"custom\"",
              "model.order", "2",
              "model.dimension", "1",
              "model.parameters.drift", "0",
              "model.traits.leader", "0",
              "model.alignment", "\"(1 + leader_other) / (1 + r^2)\"",
              "cost.target", "\"consensus\"",
              "cost.control-weight", "0.1"));
  private static final ParametricLaw LAW =
      values -> {
        double drift = values.getOrDefault("drift", 0.0);
        List<Double> deviations = List.of(1.0, 1.0, 0.0);
        return Distribution.mixture(
            List.of(
                Distribution.normal(List.of(0.0, drift, 0.0), deviations),
                Distribution.normal(List.of(2.0, drift, 1.0), deviations)),
            List.of(49.0, 1.0));
      };

  private final AgentSample pool =
      AgentSample.of(
          PROBLEM, new DrawnPopulation(PROBLEM.shape(), 8192, 1, LAW.at(Map.of())), 8192, 1);
  private final Family family =
      Family.of(
          new CloudPlan(PROBLEM, new TimeGrid(5, List.of(0.1), 0), Partners.RANDOM, pool, 24),
          new Uncertainty(Map.of("drift", new Interval(-30, 30))),
          LAW,
          Risk.MEAN);

  /** The tolerance is that of central differences in single precision. */
  @Test
  void gradientGoesBackThroughMeansAndOthersInACloudThatServedAnotherMember() {
    List<PolicyInput> sees = new ArrayList<>(Inputs.amongOthers(PROBLEM));
    sees.addAll(Inputs.of(List.of("others((v_other - v) * exp(-r))", "v - drift"), PROBLEM));
    Policy silent =
        new Outset(family, sees, 1)
            .scales.policy(List.of(new Layer.Dense(4, Activation.TANH)), 1, 0, 1);
    Random random = new Random(1);
    float[] weights = silent.parameters();
    float[] direction = new float[weights.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] += (float) (0.02 * random.nextGaussian());
      direction[i] = (float) (2e-4 * random.nextGaussian());
    }
    CloudPlan plan = family.clouds(family.trained().get(40), 7);
    Cloud cloud = new Cloud(family.clouds(family.trained().get(0), 3), silent).of(plan);
    double[] gradient = cloud.slope(weights, JumpWidths.NONE, 7).gradient();
    double expected = 0;
    float[] above = weights.clone();
    float[] below = weights.clone();
    for (int i = 0; i < weights.length; i++) {
      above[i] += direction[i];
      below[i] -= direction[i];
      expected += gradient[i] * (above[i] - below[i]);
    }
    assertThat(plan.cost(silent.with(above), 7) - plan.cost(silent.with(below), 7))
        .isCloseTo(expected, withinPercentage(0.2));
  }

  @Test
  void linearLawOfTheDefaultInputsPullsToTheMeanWhereverThatIs() {
    Policy law =
        new Outset(family, Inputs.amongOthers(PROBLEM), 1).scales.policy(List.of(), 2, 0, 1);
    double[][] rows = {{0, 5}, {21, 24}, {0, 0}};
    double[][] u = new double[1][2];
    Cloud.forwardOnly(family.clouds(family.trained().get(0), 2, 1), law).control(0, 0, rows, u);
    assertThat(u[0][0]).isCloseTo(3, withinPercentage(0.01));
    assertThat(u[0][1]).isCloseTo(-3, withinPercentage(0.01));
  }
}
