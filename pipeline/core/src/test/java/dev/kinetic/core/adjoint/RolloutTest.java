package dev.kinetic.core.adjoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reverse pass against central differences, and the forward pass against a simulation. */
@PropertyDefaults(tries = 3, shrinking = ShrinkingMode.OFF)
class RolloutTest {
  private static final int AGENTS = 25;
  private static final String EVERYTHING =
      """
      model.traits.mass = 1; model.alignment = 'mass_other / (1 + r^2)'; model.self = '1 - speed^2'
      model.attraction = 'exp(-r) * cos(t)'; model.force = ['-x1 * v2_other', 'sin(x2_other - x2)']
      model.noise = ['0.2 * x2', '0.1 + 0.1 * r']; model.actuation = 'mass > 0 ? 1 + x1^2 * v1_other : 0'
      model.domain.box = [-1, 1]; model.domain.boundary = ['reflecting', 'periodic']
      cost.terminal = 'x1^2 * speed + r'; cost.control-l1 = 0.2
      """;

  private static final List<String> PROBLEMS =
      List.of(
          "model.name = 'sznajd'; model.order = 1; cost.target = [0.2, 'sin(t)']",
          "model.name = 'cucker-smale'; model.parameters.beta = 0.7",
          "model.name = 'quasi-morse'; cost.target = [1, 0]",
          "model.name = 'anisotropic'; model.actuation = '1 + x1^2'; model.force = 'x2'",
          "model.order = 1; model.attraction = 'r'; model.domain.box = [-1, 1];"
              + " model.domain.boundary = 'periodic'",
          "model.order = 1; model.domain.box = [-1, 1]; cost.target = ['t', 0.9];"
              + " model.domain.boundary = ['periodic', 'reflecting']; model.force = 3",
          EVERYTHING,
          EVERYTHING + "cost.running = 'exp(-r^2) + mass * v1^2'");

  private static final List<String> POPULATIONS =
      List.of(
          """
          model.traits.mass = 1; model.domain.box = [-1, 1]; model.domain.boundary = ['reflecting', 'periodic']
          model.formulas.phi = 'exp(-r^2) * (2 + mass_other)'; model.formulas.density = 'others(phi, 0.8)'
          model.alignment = 'phi / others(phi)'; model.self = '-mean(sum((v - mean(v))^2))'
          model.attraction = 'density_other'; model.force = 'others(density_other * (x_other - x), 0.5)'
          model.noise = '0.2 * mean(x * density)'; model.actuation = '1 / (1 + density)'
          cost.running = 'density^2 + mean(r)'; cost.terminal = 'sum((x - mean(x))^2) * others(speed_other, 1.5)'
          """,
          "model.name = 'cucker-smale'; model.force = 'mean(x^2) - x'",
          "model.name = 'anisotropic'; model.force = 'others(sin(v_other - v), 1)'; model.actuation = 'mean(x1^2)'",
          "model.order = 1; model.self = 'mean(sum(x^2))'; model.force = 'others(x_other, 0.7)'");

  @Property(seed = "5", tries = 2)
  void formulasThatSeeThePopulationHaveTheGradientOfTheirCost(@ForAll long seed) {
    for (String keys : POPULATIONS) {
      assertGradients(Problems.of(keys), keys, seed);
    }
  }

  @Property(seed = "1")
  void everyKindOfProblemHasTheGradientOfItsCost(@ForAll long seed) {
    for (String keys : PROBLEMS) {
      assertGradients(Problems.of(keys), keys, seed);
    }
  }

  @Property(seed = "2")
  void aJavaModelWithoutDerivativesGetsThemByDifferences(@ForAll long seed) {
    Model model = Models.dense(new Tangled(), 2, new Cost(List.of(0.5, 0.0), 0.3), Map.of());
    assertGradients(Problem.of(model), "tangled", seed);
  }

  @Property(seed = "3", tries = 1)
  void everyOperationHasItsSlope(@ForAll long seed) {
    List<String> formulas = new ArrayList<>();
    for (String name :
        "abs acos asin atan cbrt ceil cos cosh exp expm1 floor round sign sin sinh tan tanh"
            .split(" ", -1)) {
      formulas.add(name + "(0.3 * sin(x1 - v2_other)) * x2");
    }
    for (String name : List.of("log", "log10", "log1p", "log2", "sqrt")) {
      formulas.add(name + "(1 + r)");
    }
    for (String name : List.of("atan2", "hypot", "max", "min", "mod", "pow")) {
      formulas.add(name + "(1 + speed, 0.5 + r^2)");
    }
    formulas.addAll(
        List.of(
            "x1 / (2 + speed_other) - (1 + r)^-1.3 + v1^3",
            "(x1 < 0) * v1 + (x1 <= v1) * x2 + (x1 == 7) + (x2 != 7) * v2",
            "x1 > 0 ? v1 * sqrt(x1) : log(-x1 + 1)"));
    for (String formula : formulas) {
      Problem problem = Problems.of("model.force = '" + formula + "'");
      assertGradient(problem, TimeGrid.of(3, 0.1), Partners.RANDOM, formula, seed);
    }
  }

  @Property(seed = "4", tries = 2)
  void smoothedJumpsHaveTheirSlopes(@ForAll long seed) {
    for (String formula :
        List.of(
            "abs(x2) > 0.25 and abs(x1) <= 0.5 ? 3 * sign(x1) : v1",
            "others(1, 0.5) + mean(others(v1_other < 0, 0.9) > 0.2)",
            "(not r < 1 or t > 0.15) * v2 + (x1 >= v1) * (x2 < 0)")) {
      Problem problem =
          Problems.of("model.force = '" + formula + "'; cost.terminal = '" + formula + "'");
      assertGradient(
          problem,
          TimeGrid.of(3, 0.1),
          Partners.RANDOM,
          formula,
          seed,
          rollout -> {
            rollout.forward(
                cloud(problem, AGENTS, new Random(1)), 1, new Probe(3, 2, AGENTS, new Random(1)));
            rollout.smoothJumps(rollout.distancesToJumps().times(0.2, 0.3));
          });
    }
  }

  /** Two agents at 3 are 2 from the jump, so half of that as the width gives 1/(1 + e²). */
  @Test
  void aJumpIsSmoothedByItsDistanceAndATraitsComparisonIsNot() {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; model.traits.mass = 1; model.actuation = 0;"
                + " cost.running = 0; cost.terminal = '(x1 < 1 ? 1 : x1 > 9 ? log(-x1) : 0) + (mass > 1.1)'");
    Rollout rollout = new Rollout(problem, TimeGrid.of(1, 1), 2, Partners.RANDOM);
    double[][] cloud = {{3, 3}, {1, 1}};
    Probe probe = new Probe(1, 1, 2, new Random(1));
    assertThat(rollout.forward(cloud, 1, probe)).isZero();
    assertThat(rollout.distancesToJumps().cost()).containsExactlyInAnyOrder(2, 6);
    rollout.smoothJumps(rollout.distancesToJumps().times(0.5, 0.5));
    assertThat(rollout.forward(cloud, 1, probe)).isCloseTo(1 / (1 + Math.exp(2)), within(1e-12));
  }

  /** A follower who meets the leader jumps to it, at 1, which pays 1. That is 2% of meetings. */
  @Test
  void aRareAgentIsMetAsOftenAsItsWeightSays() {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; model.traits.leader = 0; model.actuation = 0;"
                + " model.alignment = 'leader_other'; cost.running = 0; cost.terminal = 'x1 * (1 - leader)'");
    double[][] cloud = new double[2][50];
    double[] weights = new double[50];
    for (int agent = 0; agent < 50; agent++) {
      cloud[0][agent] = agent < 25 ? 1 : 0;
      cloud[1][agent] = cloud[0][agent];
      weights[agent] = (agent < 25 ? 0.02 : 0.98) / 25;
    }
    double expected = 0.98 * 0.02 / (1 - 0.98 / 25);
    for (Partners partners : Partners.values()) {
      Rollout rollout = new Rollout(problem, TimeGrid.of(1, 1), 50, partners);
      rollout.weigh(weights);
      Probe probe = new Probe(1, 1, 50, new Random(1));
      // The mean of 20,000 random clouds has a standard error of 1%.
      double mean =
          IntStream.range(0, 20_000)
              .mapToDouble(key -> rollout.forward(cloud, key, probe))
              .average()
              .orElseThrow();
      assertThat(mean).as("%s", partners).isCloseTo(expected, withinPercentage(3));
    }
  }

  /** Each step would multiply the costate by 1 + dt·self = 11. Damped, it doubles it. */
  @Test
  void aStiffMeetingIsDampedAndAResolvedOneIsNot() {
    for (double self : new double[] {10, 1.5}) {
      Problem problem =
          Problems.of(
              "model.order = 1; model.dimension = 1; cost.running = 0; cost.control-weight = 1e-30; cost.terminal = 'x1'; model.self = "
                  + self);
      Rollout rollout = new Rollout(problem, TimeGrid.of(2, 1), 2, Partners.RANDOM);
      rollout.dampStiffMeetings();
      Probe probe = new Probe(2, 1, 2, new Random(1));
      rollout.forward(new double[1][2], 1, probe);
      rollout.backward(probe);
      double growth = 1 + (self > 2 ? 1 : self) + Probe.FEEDBACK;
      assertThat(probe.gradient[0]).isCloseTo(growth / 2, withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"model.name = 'quasi-morse'", "model.alignment = 'r > 0 ? 1 / sqrt(r) : 0'"})
  void agentsThatCoincideGiveAFiniteGradient(String keys) {
    Rollout rollout =
        new Rollout(
            Problems.of(keys + "; cost.target = [1, 1]"), TimeGrid.of(5, 0.1), 4, Partners.ALL);
    Probe probe = new Probe(5, 2, 4, new Random(1));
    Arrays.fill(probe.z, 0);
    rollout.forward(new double[4][4], 1, probe);
    rollout.backward(probe);
    assertThat(Arrays.stream(probe.gradient).allMatch(Double::isFinite)).isTrue();
    assertThat(probe.gradient[0]).isNegative();
  }

  /** Two agents have one partner each, so without chance both must take the same steps. */
  @Test
  void aCloudOfTwoCostsWhatTheSimulationOfTwoCosts() {
    TimeGrid time = new TimeGrid(4, List.of(0.3, 0.1, 0.4, 0.2), 0);
    for (String keys : PROBLEMS) {
      Problem problem = Problems.of(keys);
      double[][] cloud = cloud(problem, 2, new Random(4));
      for (Partners partners : Partners.values()) {
        assertThat(cloudCost(problem, time, cloud, partners))
            .as(keys)
            .isCloseTo(simulatedCost(problem, time, cloud), withinPercentage(1e-10));
      }
    }
  }

  /** With interactions by chance too. Each cost has a sampling error of about 0.1%. */
  @Test
  void aLargeCloudCostsWhatItsSimulationCostsWithEveryKeyOn() {
    Problem problem =
        Problems.of(
            EVERYTHING
                + "cost.running = 'exp(-r^2) + v1^2'; cost.control-limit = 2; observables.m = 'mean(v1)'");
    TimeGrid time = new TimeGrid(10, List.of(0.05), 0.08);
    double[][] cloud = cloud(problem, 100_001, new Random(4));
    assertThat(cloudCost(problem, time, cloud, Partners.RANDOM))
        .isCloseTo(simulatedCost(problem, time, cloud), withinPercentage(0.6));
  }

  @Test
  void aLawCostsTheSameAsACoefficientAndAsAForce() {
    TimeGrid time = TimeGrid.of(5, 0.1);
    Problem aligned = Problems.of("model.alignment = '2 / (1 + r)'");
    Problem forced =
        Problems.of(
            "model.force = ['2 * (v1_other - v1) / (1 + r)', '2 * (v2_other - v2) / (1 + r)']");
    double[][] cloud = cloud(aligned, 5, new Random(4));
    assertThat(cloudCost(forced, time, cloud, Partners.ALL))
        .isCloseTo(cloudCost(aligned, time, cloud, Partners.ALL), withinPercentage(1e-10));
  }

  private static double cloudCost(
      Problem problem, TimeGrid time, double[][] cloud, Partners partners) {
    Probe probe = new Probe(time.steps(), 2, cloud[0].length, new Random(4));
    Arrays.fill(probe.z, 0.7);
    return new Rollout(problem, time, cloud[0].length, partners).forward(cloud, 1, probe);
  }

  private static double simulatedCost(Problem problem, TimeGrid time, double[][] cloud) {
    Controller same =
        () ->
            pairs -> {
              for (int axis = 0; axis < 2; axis++) {
                for (int i = 0; i < pairs.size; i++) {
                  pairs.controlA[axis][i] = 0.7 + Probe.FEEDBACK * pairs.a[axis][i];
                  pairs.controlB[axis][i] = 0.7 + Probe.FEEDBACK * pairs.b[axis][i];
                }
              }
            };
    SimulationPlan plan =
        new SimulationPlan(problem, same, time, Rounds.auto(cloud[0].length), Sampling.NONE, 1);
    try (var simulation = new InMemorySimulation(plan, new Given(problem.shape(), cloud), 1)) {
      return simulation.run().stream().mapToDouble(seen -> seen.costIn(time)).sum();
    }
  }

  private static void assertGradients(Problem problem, String what, long seed) {
    assertGradient(problem, new TimeGrid(3, List.of(0.1, 0.2, 0.15), 0), Partners.ALL, what, seed);
    assertGradient(problem, TimeGrid.of(5, 0.1), Partners.RANDOM, what, seed);
    for (Partners partners : Partners.values()) {
      assertGradient(
          problem, TimeGrid.of(3, 0.1), partners, what, seed, RolloutTest::weighUnevenly);
    }
    assertGradient(problem, new TimeGrid(5, List.of(0.1), 0.15), Partners.RANDOM, what, seed);
  }

  /** Along a random direction. The difference's own error is about 10⁻⁹ of the cost. */
  private static void assertGradient(
      Problem problem, TimeGrid time, Partners partners, String what, long seed) {
    assertGradient(problem, time, partners, what, seed, rollout -> {});
  }

  private static void weighUnevenly(Rollout rollout) {
    rollout.weigh(
        IntStream.rangeClosed(1, AGENTS)
            .mapToDouble(i -> 2.0 * i / (AGENTS * (AGENTS + 1)))
            .toArray());
  }

  private static void assertGradient(
      Problem problem,
      TimeGrid time,
      Partners partners,
      String what,
      long seed,
      Consumer<Rollout> setUp) {
    Random random = new Random(seed);
    double[][] cloud = cloud(problem, AGENTS, random);
    Probe probe = new Probe(time.steps(), 2, AGENTS, random);
    Rollout rollout = new Rollout(problem, time, AGENTS, partners);
    setUp.accept(rollout);
    double cost = rollout.forward(cloud, seed, probe);
    rollout.backward(probe);
    double[] direction = random.doubles(probe.z.length, -1, 1).toArray();
    double nudge = 1e-6;
    Accumulate.scaled(probe.z, nudge, direction, direction.length);
    double above = rollout.forward(cloud, seed, probe);
    Accumulate.scaled(probe.z, -2 * nudge, direction, direction.length);
    double below = rollout.forward(cloud, seed, probe);
    assertThat(Columns.dot(probe.gradient, direction))
        .as("%s, %s, %s", what, partners, time)
        .isCloseTo((above - below) / (2 * nudge), within(2e-8 * Math.abs(cost)));
  }

  private static double[][] cloud(Problem problem, int agents, Random random) {
    return Stream.generate(() -> random.doubles(agents, -1, 1).toArray())
        .limit(problem.shape().rowWidth())
        .toArray(double[][]::new);
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Given(Shape shape, double[][] cloud) implements Population {
    @Override
    public int size() {
      return cloud[0].length;
    }

    @Override
    public void read(int first, int count, double[] rows) {
      for (int at = 0; at < count * cloud.length; at++) {
        rows[at] = cloud[at % cloud.length][first + at / cloud.length];
      }
    }
  }

  /** u = z + FEEDBACK·x, with a free z for each step, axis and agent. */
  private static final class Probe implements Steering {
    static final double FEEDBACK = -0.4;

    final double[] z;
    final double[] gradient;

    Probe(int steps, int dimension, int agents, Random random) {
      z = random.doubles((long) steps * dimension * agents, -1, 1).toArray();
      gradient = new double[z.length];
    }

    @Override
    public void control(int step, double time, double[][] rows, double[][] u) {
      int at = step * u.length * u[0].length;
      for (int axis = 0; axis < u.length; axis++) {
        for (int i = 0; i < u[axis].length; i++) {
          u[axis][i] = z[at++] + FEEDBACK * rows[axis][i];
        }
      }
    }

    @Override
    public void pullBack(
        int step,
        double time,
        double[][] rows,
        double[][] u,
        double[][] byControl,
        double[][] byState) {
      int at = step * u.length * u[0].length;
      for (int axis = 0; axis < u.length; axis++) {
        for (int i = 0; i < u[axis].length; i++) {
          gradient[at++] = byControl[axis][i];
          byState[axis][i] += FEEDBACK * byControl[axis][i];
        }
      }
    }
  }

  /** A law that moves positions, mixes both controls, and weighs them together. */
  private record Tangled() implements ModelProvider, DenseLaw {
    @Override
    public String name() {
      return "tangled";
    }

    @Override
    public int order() {
      return 2;
    }

    @Override
    public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
      return this;
    }

    @Override
    public void step(double[] state, double dt, double[][] a, double[][] b) {
      a[0][3] += dt * Math.sin(state[5]);
      a[4][6] += dt * state[0] * state[2];
      b[5][2] += dt * Math.cos(state[1]);
    }

    @Override
    public void weigh(double[][] q, double[][] r) {
      r[0][1] = 0.1;
      r[1][0] = 0.1;
      r[0][3] = 0.05;
      r[3][0] = 0.05;
    }
  }
}
