package dev.kinetic.core.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Panels;
import dev.kinetic.core.network.PlainNetwork;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * Both passes against a plain policy in double precision, and its central differences. The
 * tolerances are those of single precision, summed over the agents.
 */
class PolicyPassPropertyTest {
  private static final Shape SHAPE = new Shape(2, 2, List.of("mass"));
  private static final int[] COLUMNS = {-1, 0, 0, 1, 2, 3, 4};
  private static final double HORIZON = 2;
  private static final double NUDGE = 1e-6;

  enum Kind {
    DENSE,
    LSTM,
    NO_HIDDEN_LAYER
  }

  enum Rule {
    PLAIN,
    LIMITED,
    SHRUNK
  }

  /** Every combination is tried: 3·6·6·3 of them. */
  @Property(generation = GenerationMode.EXHAUSTIVE)
  void reversePassAgreesWithCentralDifferences(
      @ForAll Kind kind,
      @ForAll Activation activation,
      @ForAll Activation gate,
      @ForAll Rule rule) {
    Random random = new Random(("" + kind + activation + gate + rule).hashCode());
    ControlRule control =
        new ControlRule(
            1.5,
            rule == Rule.SHRUNK ? 0.3 : 0,
            rule == Rule.PLAIN ? Double.POSITIVE_INFINITY : 1.5);
    Case test = new Case(policy(hidden(kind, activation, gate), control, random), 5, random);
    double[][] byState = new double[SHAPE.width()][test.count];
    for (int agent = 0; agent < test.count; agent++) {
      if (Arrays.stream(test.plainControl(agent)).allMatch(u -> u == 0)) {
        // Idle controls have a rule, and a test, of their own.
        test.byControl[0][agent] = 0;
        test.byControl[1][agent] = 0;
      }
    }
    double[] byWeights = test.pullBack(Panels.fastest(), 0, byState);
    for (int i = 0; i < byWeights.length; i++) {
      assertClose(byWeights[i], slope(test::worth, test.weights, i));
    }
    for (int column = 0; column < byState.length; column++) {
      for (int agent = 0; agent < test.count; agent++) {
        assertClose(byState[column][agent], slope(test::worth, test.rows[column], agent));
      }
    }
  }

  @Property(tries = 40, seed = "1")
  void controlsAreThePlainOnesWithTheSameBitsOnAnyKernelAndInAnyBatch(
      @ForAll Kind kind,
      @ForAll Activation activation,
      @ForAll @IntRange(min = 1, max = 300) int count) {
    Random random = new Random(count);
    ControlRule rule = new ControlRule(1.5, 0.8, 1);
    Case test =
        new Case(policy(hidden(kind, activation, Activation.SIGMOID), rule, random), count, random);
    if (count % 2 == 0) {
      // A time and a column that all agents share take shorter ways.
      Arrays.fill(test.times, 0.7);
      Arrays.fill(test.rows[2], -0.4);
    }
    double[][] u = test.controls(Panels.fastest(), test.times, test.rows);
    assertThat(test.controls(Panels.PLAIN, test.times, test.rows)).isDeepEqualTo(u);
    int last = count - 1;
    double[][] alone =
        Arrays.stream(test.rows).map(c -> new double[] {c[last]}).toArray(double[][]::new);
    assertThat(test.controls(Panels.fastest(), new double[] {test.times[last]}, alone))
        .isDeepEqualTo(new double[][] {{u[0][last]}, {u[1][last]}});
    for (int agent = 0; agent < count; agent++) {
      assertThat(new double[] {u[0][agent], u[1][agent]})
          .containsExactly(test.plainControl(agent), within(1e-4));
    }
    double[][] fast = new double[SHAPE.width()][count];
    double[][] plain = new double[SHAPE.width()][count];
    assertThat(test.pullBack(Panels.fastest(), 1, fast))
        .isEqualTo(test.pullBack(Panels.PLAIN, 1, plain));
    assertThat(fast).isDeepEqualTo(plain);
  }

  /** An idle policy's weights descend price·|z|² + costate·z, and the states feel nothing. */
  @Property(tries = 3, seed = "1")
  void idleRawControlsAreLedToTheBest(@ForAll Kind kind) {
    Random random = new Random(1);
    ControlRule rule = new ControlRule(1.5, 1e3, Double.POSITIVE_INFINITY);
    Case test =
        new Case(
            policy(hidden(kind, Activation.TANH, Activation.SIGMOID), rule, random), 140, random);
    double[][] byState = new double[SHAPE.width()][test.count];
    double[] byWeights = test.pullBack(Panels.fastest(), 0.3, byState);
    DoubleSupplier stand =
        () -> {
          double sum = 0;
          for (int agent = 0; agent < test.count; agent++) {
            double[] z = test.plainRaw(agent);
            for (int axis = 0; axis < z.length; axis++) {
              sum += z[axis] * (0.3 * z[axis] + test.byControl[axis][agent]);
            }
          }
          return sum;
        };
    for (int i = 0; i < byWeights.length; i++) {
      assertClose(byWeights[i], slope(stand, test.weights, i));
    }
    assertThat(byState).isDeepEqualTo(new double[SHAPE.width()][test.count]);
  }

  private static void assertClose(double found, double expected) {
    assertThat(found).isCloseTo(expected, within(2e-4 * (1 + Math.abs(expected))));
  }

  private static double slope(DoubleSupplier function, double[] values, int index) {
    double middle = values[index];
    values[index] = middle + NUDGE;
    double above = function.getAsDouble();
    values[index] = middle - NUDGE;
    double below = function.getAsDouble();
    values[index] = middle;
    return (above - below) / (2 * NUDGE);
  }

  private static List<Layer> hidden(Kind kind, Activation activation, Activation second) {
    return switch (kind) {
      case DENSE -> List.of(new Layer.Dense(5, activation), new Layer.Dense(3, second));
      case LSTM ->
          List.of(new Layer.Dense(3, Activation.TANH), new Layer.Lstm(5, activation, second));
      case NO_HIDDEN_LAYER -> List.of();
    };
  }

  private static Policy policy(List<Layer> hidden, ControlRule rule, Random random) {
    List<PolicyInput> inputs = new ArrayList<>(List.of(PolicyInput.time(HORIZON)));
    inputs.addAll(PolicyInput.circle("x1", 1.7));
    Stream.of("x2", "v1", "v2", "mass")
        .forEach(name -> inputs.add(PolicyInput.column(name).scaled(0.2, 0.8)));
    LayerStack stack = InitialWeights.silent(inputs.size(), hidden, 2, 0);
    // Two offsets, and the gains on the five inputs of the state, each of degree 3.
    Policy silent = new Policy(inputs, stack, new GainSchedule(3, new float[7 * 4]), rule);
    float[] parameters = silent.parameters();
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = (float) (0.5 * random.nextGaussian());
    }
    return silent.with(parameters);
  }

  /** Random agents, whose controls are worth Σ byControl·u. */
  private static final class Case {
    final Policy policy;
    final int count;
    final double[] weights;
    final double[] times;
    final double[][] rows = new double[SHAPE.rowWidth()][];
    final double[][] byControl = new double[2][];

    Case(Policy policy, int count, Random random) {
      this.policy = policy;
      this.count = count;
      float[] parameters = policy.parameters();
      weights = new double[parameters.length];
      Arrays.setAll(weights, index -> parameters[index]);
      times = random.doubles(count, 0, HORIZON).toArray();
      Arrays.setAll(rows, column -> random.doubles(count, -2, 2).toArray());
      Arrays.setAll(byControl, axis -> random.doubles(count, -1, 1).toArray());
    }

    double[][] controls(Panels panels, double[] when, double[][] agents) {
      double[][] u = new double[2][when.length];
      new PolicyPass(policy, COLUMNS, panels).control(when, agents, when.length, u);
      return u;
    }

    double[] pullBack(Panels panels, double price, double[][] byState) {
      PolicyGradient gradient =
          new PolicyGradient(new PolicyPass(policy, COLUMNS, panels), panels, 0.7);
      gradient.load(policy.parameters());
      double[] prices = new double[count];
      Arrays.fill(prices, price);
      gradient.pullBack(times, rows, count, byControl, prices, byState);
      return gradient.byWeights(weights.length);
    }

    double worth() {
      double sum = 0;
      for (int agent = 0; agent < count; agent++) {
        double[] u = plainControl(agent);
        sum += byControl[0][agent] * u[0] + byControl[1][agent] * u[1];
      }
      return sum;
    }

    double[] plainRaw(int agent) {
      double angle = 2 * Math.PI * rows[0][agent] / 1.7;
      double[] seen = {
        2 * times[agent] / HORIZON - 1, Math.cos(angle), Math.sin(angle), 0, 0, 0, 0
      };
      for (int column = 1; column < rows.length; column++) {
        seen[2 + column] = (rows[column][agent] - 0.2) * 0.8;
      }
      double[] z = PlainNetwork.run(policy.stack(), weights, seen);
      GainSchedule schedule = policy.schedule();
      int[] axes = {0, 1, 0, 0, 1, 0, 1};
      for (int row = 0; row < axes.length; row++) {
        for (int term = 0; term <= schedule.degree(); term++) {
          z[axes[row]] +=
              weights[weights.length - schedule.size() + schedule.place(row, term)]
                  * Math.cos(term * Math.acos(seen[0]))
                  * (row < 2 ? 1 : seen[row - 1]);
        }
      }
      return Arrays.stream(z).map(y -> 1.5 * y).toArray();
    }

    double[] plainControl(int agent) {
      double[] z = plainRaw(agent);
      double length = Math.hypot(z[0], z[1]);
      double kept =
          Math.min(Math.max(length - policy.rule().threshold(), 0), policy.rule().limit());
      return Arrays.stream(z).map(each -> each * kept / length).toArray();
    }
  }
}
