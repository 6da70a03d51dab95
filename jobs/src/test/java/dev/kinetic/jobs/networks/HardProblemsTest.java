package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A small version of each hard kind of problem in docs/policy.md, with no key of training set.
 * Every run is seeded, and each tolerance is over three standard errors of a cost on its agents.
 */
class HardProblemsTest {
  private static final String COMMON =
      """
      model { name = custom, order = 1, dimension = 2 }
      simulation { agents = 16384, dt = 0.1, steps = 10, controllers = [policy] }
      networks.policy.learns = policy
      """;

  @TempDir Path directory;

  /** Each axis keeps the control −x/1.05, and so pays 1/2.1. */
  @Test
  void manyAxesGetGainsThatChangeWithTime() {
    String squares =
        IntStream.rangeClosed(1, 40).mapToObj(i -> "x" + i + "^2").collect(Collectors.joining("+"));
    Run run =
        trained(
            "model.dimension = 40, simulation { dt = 0.2, steps = 5, initial.position.normal.std = 1 }",
            "cost { control-weight = 0.5, running = 0, terminal = \"10 * (" + squares + ")\" }");
    assertThat(run.cost("policy")).isCloseTo(40 / 2.1, withinPercentage(2));
  }

  /** The least of u² + (u² − 4)² is 3.75, at u² = 3.5. At the start there is no slope at all. */
  @Test
  void agentsAtOnePointLeaveTheTopOfAHill() {
    Run run =
        trained(
            "cost { control-weight = 1, running = 0, terminal = \"(x1^2 + x2^2 - 4)^2\" }",
            "simulation { agents = 100, initial.position.uniform = [0, 0] }");
    assertThat(run.cost("policy")).isCloseTo(3.75, withinPercentage(0.5));
  }

  /** Going just past 1 costs 0.3·(1 − x)², whose mean on [−1, 0] is 0.7. */
  @Test
  void aCostWithNoSlopeIsLearned() {
    Run run =
        trained(
            "cost { control-weight = 0.3, running = 0, terminal = \"x1 < 1 ? 3 : 0\" }",
            "model.dimension = 1, simulation.initial.position.uniform = [-1, 0]");
    assertThat(run.cost("policy")).isBetween(0.69, 0.7 * 1.04);
  }

  /** The wall throws back whoever walks straight at the goal, and the door is far to one side. */
  @Test
  void aCrowdFindsTheDoorInASharpWall() {
    Run run =
        trained(
            "model.force = [\"abs(x2) > 0.25 and abs(x1) < 0.2 ? 3 * sign(x1) : 0\", 0]",
            "cost { running = \"max(1 - x1, 0)\", control-weight = 0.1, control-limit = 1.3 }",
            "simulation { dt = 0.06, steps = 40, initial.position.uniform = [[-1, -0.5], [-1.2, 1.2]] }",
            "observables.out = \"mean(x1 > 0.2)\"");
    assertThat(run.simulate("policy").details().at("/observables/out").asDouble())
        .isGreaterThan(0.99);
  }

  /** Undamped, each close meeting multiplies the gradient by 20, and training ends far off. */
  @Test
  void aStiffRepulsionTrainsBeyondTheBestLinearLaw() {
    Run run =
        trained(
            "model.attraction = \"-2000 * exp(-r^2 / 0.0025)\"",
            "cost { target = [0, 0], control-weight = 0.1 }",
            "simulation { dt = 0.01, steps = 100, initial.position.uniform = [-1, 1] }");
    var curve = run.column("networks/policy/curve", "validation_cost");
    assertThat(Collections.min(curve)).isLessThan(0.99 * curve.get(0));
  }

  /**
   * A follower who meets a leader jumps to it, and gains its position. So the first control of a
   * leader gains (1 − 0.999⁹⁹)·u, at the price 0.001·50·u², which is best at 0.943.
   */
  @Test
  void oneLeaderInAThousandLearnsWhatItIsWorthToTheOthers() {
    Run run =
        trained(
            "model { dimension = 1, traits.leader = 0, actuation = leader }",
            "model.alignment = \"100 * leader_other * (1 - leader)\"",
            "cost { control-weight = 50, running = 0, terminal = \"-x1 * (1 - leader)\" }",
            "simulation { dt = 0.01, steps = 100, initial.mixture = [",
            "  { weight = 999, position.uniform = [0, 0] }",
            "  { weight = 1, position.uniform = [0, 0], traits.leader = 1 } ] }");
    assertThat(run.control(0, 0, 1)[0]).isCloseTo(0.943, withinPercentage(10));
  }

  @Test
  void aCostThatHasNoSlopeEvenWhenSmoothedGetsAWarning() {
    Run run =
        Run.of(
            directory,
            COMMON,
            "cost { control-weight = 1, running = \"floor(x1 / 1000)\" }",
            "simulation.initial.position.uniform = [400, 600]");
    assertThat(run.train("policy").warnings())
        .singleElement()
        .asString()
        .contains("the gradient was zero");
  }

  private Run trained(String... lines) {
    Run run = Run.of(directory, COMMON, String.join("\n", lines));
    assertThat(run.train("policy").warnings()).isEmpty();
    return run;
  }
}
