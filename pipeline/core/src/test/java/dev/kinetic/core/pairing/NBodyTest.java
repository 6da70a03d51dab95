package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.FormulaLaw;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulations without noise against the N-agent system, written as plain loops over all pairs. */
class NBodyTest {
  private static final double DT = 0.05;
  private static final int STEPS = 5;
  private static final double SIDE = 4;
  private static final double LIMIT = 0.8;
  private static final List<String> BOUNDARIES = List.of("open", "periodic", "reflecting");

  @Property(tries = 60, seed = "20")
  void statesAndCostsAreThoseOfThePlainLoops(@ForAll long seed) {
    Random random = new Random(seed);
    int d = new int[] {1, 2, 2, 3, 7}[random.nextInt(5)];
    int n = random.nextInt(10) == 0 ? 513 + random.nextInt(200) : 2 + random.nextInt(150);
    Plain plain = new Plain(random, d, n);
    Problem problem =
        Problems.of(
            """
            model.dimension = %s
            model.traits.mass = 1
            model.parameters.near = %s
            model.parameters.far = %s
            model.domain.box = [0, 4]
            model.domain.boundary = [%s]
            model.formulas.crowd = 'others(mass_other, near)'
            model.self = '-crowd'
            model.alignment = '%s'
            model.force = 'others(crowd_other * (x - x_other), far) + others(v_other / (1 + r)) - mean(crowd * v)'
            cost.running = 'crowd + sum((v - mean(v))^2)'
            cost.control-limit = 0.8
            """
                .formatted(
                    d,
                    plain.near,
                    plain.far,
                    Arrays.stream(plain.boundaries).collect(Collectors.joining("', '", "'", "'")),
                    plain.pull > 0 ? "1 / (1 + r^2)" : "0"));
    Controller law =
        new FormulaLaw(
            problem
                .language()
                .perAxis(List.of(new Formula("u", "others(v_other - v, far) - mean(v)"))));
    // Where nothing sees the partner, one partner gives the N-agent system too.
    Rounds rounds = Rounds.auto(n).on(new Islands(Islands.AUTO, plain.pull > 0));
    Runs.Outcome fast = Runs.run(plan(problem, law, rounds), Runs.of(problem.shape(), plain.rows));

    for (int step = 0; step < STEPS; step++) {
      assertThat(fast.steps.get(step).runningCost())
          .as("step %d of %d agents in d = %d, pull %d", step, n, d, plain.pull)
          .isCloseTo(plain.step(), within(1e-10));
    }
    assertThat(fast.rows).containsExactly(flat(plain.rows), within(1e-10));
  }

  /**
   * Both models are linear in an agent's own control, so the mean of the pairs' steps is its step.
   */
  @ParameterizedTest
  @CsvSource({"cucker-smale, 1", "anisotropic, 4"})
  void theExactControlIsTheMeanOfThePairsControls(String model, double spread) {
    Problem problem = Problems.of("model.name = '" + model + "'");
    Controller exact = Controllers.exact(problem);
    int n = 9;
    Random random = new Random(3);
    double[][] rows = new double[n][];
    Arrays.setAll(rows, agent -> random.doubles(4, -1, 1).toArray());
    Rounds rounds = Rounds.auto(n).on(new Islands(Islands.ALL, true));
    Runs.Outcome fast = Runs.run(plan(problem, exact, rounds), Runs.of(problem.shape(), rows));

    PairStepper stepper = new PairStepper(problem, exact);
    PairBatch pair = new PairBatch(problem.shape());
    pair.size = 1;
    pair.dt[0] = DT;
    for (int step = 0; step < STEPS; step++) {
      double[][] next = new double[n][4];
      double effort = 0;
      for (int i = 0; i < n; i++) {
        double[] u = new double[2];
        for (int j = (i + 1) % n; j != i; j = (j + 1) % n) {
          for (int column = 0; column < 4; column++) {
            pair.a[column][0] = rows[i][column];
            pair.b[column][0] = rows[j][column];
          }
          stepper.step(pair);
          for (int column = 0; column < 4; column++) {
            next[i][column] += pair.a[column][0] / (n - 1);
          }
          Arrays.setAll(u, axis -> u[axis] + pair.controlA[axis][0] / (n - 1));
        }
        effort += 0.3 * (u[0] * u[0] + spread * u[1] * u[1]) / n;
      }
      assertThat(fast.steps.get(step).readings().controlEffort()).isCloseTo(effort, within(1e-10));
      System.arraycopy(next, 0, rows, 0, n);
    }
    assertThat(fast.rows).containsExactly(flat(rows), within(1e-10));
  }

  private static SimulationPlan plan(Problem problem, Controller controller, Rounds rounds) {
    return new SimulationPlan(
        problem, controller, TimeGrid.of(STEPS, DT), rounds, Sampling.NONE, 1);
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  /** A row is x, v and the mass. */
  private static final class Plain {
    final String[] boundaries;
    final double near;
    final double far;
    final int pull;
    final int d;
    final int n;
    double[][] rows;

    Plain(Random random, int d, int n) {
      this.d = d;
      this.n = n;
      boundaries = new String[d];
      Arrays.setAll(boundaries, axis -> BOUNDARIES.get(random.nextInt(3)));
      near = 0.1 + random.nextDouble() * Math.sqrt(d) / 2;
      far = near * (1 + 4 * Math.pow(random.nextDouble(), 2));
      pull = random.nextInt(2);
      rows = new double[n][2 * d + 1];
      for (double[] row : rows) {
        Arrays.setAll(row, at -> at < d ? SIDE * random.nextDouble() : 2 * random.nextGaussian());
      }
      rows[0][0] = boundaries[0].equals("open") ? 1e4 : rows[0][0];
    }

    /** Moves the rows, and returns the running cost. */
    double step() {
      double[][] r = new double[n][n];
      double[] crowd = new double[n];
      for (int agent = 0; agent < n; agent++) {
        int i = agent;
        Arrays.setAll(r[i], j -> Math.sqrt(sum(d, axis -> Math.pow(gap(i, j, axis), 2))));
        crowd[i] = others(i, j -> r[i][j] < near ? rows[j][2 * d] : 0);
      }
      double[][] next = new double[n][];
      double cost = 0;
      for (int i = 0; i < n; i++) {
        next[i] = rows[i].clone();
        cost += move(i, r[i], crowd, next[i]) / n;
      }
      rows = next;
      return cost;
    }

    private double move(int i, double[] r, double[] crowd, double[] next) {
      double[] mean = new double[d];
      Arrays.setAll(mean, axis -> sum(n, j -> v(j, axis)) / n);
      double[] u = new double[d];
      Arrays.setAll(u, a -> others(i, j -> r[j] < far ? v(j, a) - v(i, a) : 0) - mean[a]);
      double length = Math.sqrt(sum(d, axis -> u[axis] * u[axis]));
      double cut = Math.min(1, LIMIT / length);
      for (int axis = 0; axis < d; axis++) {
        int a = axis;
        double rate =
            -crowd[i] * v(i, a)
                + others(i, j -> pull * (v(j, a) - v(i, a)) / (1 + r[j] * r[j]))
                + others(i, j -> r[j] < far ? crowd[j] * gap(i, j, a) : 0)
                + others(i, j -> v(j, a) / (1 + r[j]))
                - sum(n, j -> crowd[j] * v(j, a)) / n;
        next[a] += DT * v(i, a);
        next[d + a] += DT * (rate + cut * u[a]);
        if (boundaries[a].equals("periodic")) {
          next[a] -= SIDE * Math.floor(next[a] / SIDE);
        } else if (boundaries[a].equals("reflecting") && (next[a] < 0 || next[a] > SIDE)) {
          next[a] = next[a] < 0 ? -next[a] : 2 * SIDE - next[a];
          next[d + a] *= -1;
        }
      }
      return crowd[i]
          + sum(d, a -> Math.pow(v(i, a) - mean[a], 2))
          + 0.3 * Math.pow(cut * length, 2);
    }

    private double v(int agent, int axis) {
      return rows[agent][d + axis];
    }

    private double gap(int i, int j, int axis) {
      double gap = rows[i][axis] - rows[j][axis];
      return boundaries[axis].equals("periodic") ? Math.IEEEremainder(gap, SIDE) : gap;
    }

    private double others(int i, IntToDoubleFunction f) {
      return sum(n, j -> j == i ? 0 : f.applyAsDouble(j)) / (n - 1);
    }

    private static double sum(int count, IntToDoubleFunction f) {
      double sum = 0;
      for (int index = 0; index < count; index++) {
        sum += f.applyAsDouble(index);
      }
      return sum;
    }
  }
}
