package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.spark.meanfield.MeanField;
import dev.kinetic.spark.optimum.Optimum;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A problem that is restated in other units, or elsewhere, gets the same control and the same least
 * cost. Training is in single precision, so its round-off may differ, and grow a little.
 */
class UnitsTest {
  /** In their texts, X is x1 in the first units, and L, T and C are the sizes of those units. */
  enum Kind {
    ATTRACTION(1, "alignment = \"exp(-(r / L)^2) / T\"", "running = \"C / T * (X - 1)^2\""),
    JUMP(1, "force = \"-0.2 * L / T\"", "running = 0, terminal = \"X < 1.5 ? 2 * C : 0\""),
    WELLS(1, "attraction = \"-0.3 / T\"", "running = \"C / T * (X^2 - 4)^2\""),
    FROM_ONE_POINT(1, "force = \"0.1 * L / T\"", "running = \"C / T * (X - 3)^2\""),
    INERTIA(2, "alignment = \"1 / T / (1 + (r / L)^2)\"", "running = \"C / T * (X - 1)^2\"");

    final int order;
    final String model;
    final String cost;

    Kind(int order, String model, String cost) {
      this.order = order;
      this.model = model;
      this.cost = cost;
    }
  }

  private record Units(double length, double time, double cost, double origin) {
    double control(Kind kind) {
      return length / Math.pow(time, kind.order);
    }

    String scenario(Kind kind) {
      return """
          model { name = custom, order = %d, dimension = 1, %s, parameters { L = %s, T = %s, C = %s, O = %s } }
          cost { %s, control-weight = %s }
          simulation { agents = 100, dt = %s, steps = 10, controllers = [policy], initial.position.uniform = [%s, %s] }
          networks.policy { learns = policy, layers = [{ units = 8, activation = tanh }], training.epochs = 200 }
          optimum { clouds = 2, agents = 16 }
          """
              .formatted(
                  kind.order,
                  kind.model,
                  length,
                  time,
                  cost,
                  origin,
                  kind.cost.replace("X", "((x1 - O) / L)"),
                  0.2 * cost / time / (control(kind) * control(kind)),
                  0.1 * time,
                  origin,
                  origin + (kind == Kind.FROM_ONE_POINT ? 0 : length))
          // Among the usual 4,096 that validate, one agent short of the jump is 0.13% of the cost.
          + (kind == Kind.JUMP ? "networks.policy.training.batch-size = 4096\n" : "")
          + (kind.order == 1
              ? "mean-field { controllers = [optimal], cells = 100 }"
              : "simulation.initial.velocity.uniform = [0, 0]");
    }
  }

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Kind.class)
  void thePolicyTheOptimumAndTheMeanFieldDoNotDependOnThem(Kind kind) throws IOException {
    Random random = new Random(kind.name().hashCode());
    double[] plain = solve(kind, new Units(1, 1, 1, 0));
    for (Units units :
        List.of(
            new Units(1e-6, 1e6, 1e6, 0),
            new Units(1e6, 1e-6, 1e-6, 0),
            new Units(1, 1, 1, 1e6),
            new Units(scale(random), scale(random), scale(random), 0))) {
      double[] other = solve(kind, units);
      assertThat(other[0])
          .as("control in %s", units)
          .isCloseTo(plain[0], within(0.01 * Math.abs(plain[0])));
      for (int cost = 1; cost < plain.length; cost++) {
        assertThat(other[cost])
            .as("cost %d in %s", cost, units)
            .isCloseTo(plain[cost], withinPercentage(0.2));
      }
    }
  }

  private static double scale(Random random) {
    return Math.pow(10, random.nextDouble(-6, 6));
  }

  /** A control, and the costs of the policy, the optimum and the mean field, in the first units. */
  private double[] solve(Kind kind, Units units) throws IOException {
    Run run = Run.of(Files.createTempDirectory(directory, "run"), units.scenario(kind));
    double optimum =
        run.stage(new Optimum(run.scenario, run.folder, Map.of())).details().get("cost").asDouble();
    double meanField =
        kind.order == 1
            ? run.stage(new MeanField(run.scenario)).details().at("/costs/optimal").asDouble()
            : optimum;
    double policy = run.train("policy").details().get("validation_cost").asDouble();
    double control =
        run.control(0, units.origin + (kind == Kind.FROM_ONE_POINT ? 0 : 0.5 * units.length))[0];
    return new double[] {
      control / units.control(kind),
      policy / units.cost,
      optimum / units.cost,
      meanField / units.cost
    };
  }
}
