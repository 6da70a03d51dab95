package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The law u = goal − driven state, as nearly as a policy's inputs can say it: on each axis, the
 * least-squares fit by that axis's inputs. The goal is the target, or else the mean. So {@code v}
 * gives the law itself, and {@code others(v_other - v, 1)} a pull to the neighbours.
 *
 * @param levels the control on each axis, where the inputs are at their centres
 * @param slopes the control for each unit of an input beyond its centre
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record LinearLaw(double[] levels, double[] centres, double[] slopes) implements Serializable {
  /** The agents are moved by this share of their spread, to settle what their start leaves open. */
  private static final double NUDGE = 1e-3;

  private static final double RIDGE = 1e-14;

  /** A slope under this, in spreads of the state for a spread of the input, is round-off. */
  private static final double NO_SLOPE = 1e-9;

  /** The initial agents of a member, and the extents of their rows. */
  record Start(Problem problem, WeightedCloud cloud, List<Extent> rows) {}

  /** For inputs that are scaled. */
  static LinearLaw fit(List<PolicyInput> inputs, List<Start> starts) {
    Problem problem = starts.get(0).problem();
    Shape shape = problem.shape();
    List<Fit> fits =
        IntStream.range(0, shape.dimension()).mapToObj(axis -> new Fit(inputs, axis)).toList();
    boolean seesFormulas = inputs.stream().anyMatch(PolicyInput::isFormula);
    for (Start start : starts) {
      CloudSight sight = new CloudSight(inputs, start.problem, start.cloud.size());
      sight.weigh(start.cloud.weights());
      for (double nudge : new double[] {NUDGE, -NUDGE}) {
        double[][] table = nudgedTable(sight, start, nudge);
        // Only a policy that sees formulas can know where the population has gone.
        double[][] known = seesFormulas ? table : start.cloud.columns();
        for (Fit fit : fits) {
          int driven = shape.drivenOffset() + fit.axis;
          fit.add(table, sight.columns(), goal(start, fit.axis, known[driven]), table[driven]);
        }
      }
    }
    double[] centres = inputs.stream().mapToDouble(PolicyInput::mean).toArray();
    LinearLaw law = new LinearLaw(new double[fits.size()], centres, new double[inputs.size()]);
    for (Fit fit : fits) {
      int driven = shape.drivenOffset() + fit.axis;
      // On a circle, the way to the goal is no linear function.
      if (!problem.domain().isPeriodic(driven)) {
        fit.solve(law, NO_SLOPE * starts.get(0).rows.get(driven).spread());
      }
    }
    return law;
  }

  /** Makes it a schedule's constant terms, times a factor, for the same inputs in any scales. */
  void write(GainSchedule schedule, List<PolicyInput> inputs, double factor) {
    double[] offsets = levels.clone();
    int row = levels.length;
    for (int index = 0; index < slopes.length; index++) {
      PolicyInput input = inputs.get(index);
      if (input.hasAxis()) {
        offsets[input.axis()] += slopes[index] * (input.mean() - centres[index]);
        schedule.coefficients()[schedule.place(row++, 0)] =
            (float) (factor * slopes[index] / input.factor());
      }
    }
    for (int axis = 0; axis < offsets.length; axis++) {
      schedule.coefficients()[schedule.place(axis, 0)] = (float) (factor * offsets[axis]);
    }
  }

  private static double[][] nudgedTable(CloudSight sight, Start start, double nudge) {
    int driven = start.problem.shape().drivenOffset();
    try {
      return sight.table(
          Extents.moved(start.cloud, start.problem, start.rows, driven, nudge, NUDGE), 0);
    } catch (InputException outsideFormulasDomain) {
      return sight.table(start.cloud.columns(), 0);
    }
  }

  private static double goal(Start start, int axis, double[] driven) {
    Objective objective = start.problem.objective();
    double mean = Columns.dot(start.cloud.weights(), driven);
    return objective.hasGoal() ? objective.at(0).goal(axis, mean, mean) : mean;
  }

  /** The normal equations of one axis, in its inputs as the layers see them, and a constant. */
  private static final class Fit {
    final int axis;
    private final List<PolicyInput> inputs;
    private final int[] used;
    private final double[][] products;
    private final double[] targets;

    Fit(List<PolicyInput> inputs, int axis) {
      this.inputs = inputs;
      this.axis = axis;
      used =
          IntStream.range(0, inputs.size())
              .filter(one -> inputs.get(one).axis() == axis && inputs.get(one).period() == 0)
              .toArray();
      products = new double[used.length + 1][used.length + 1];
      targets = new double[used.length + 1];
    }

    void add(double[][] table, int[] columns, double goal, double[] driven) {
      double[][] seen = new double[targets.length][driven.length];
      Arrays.fill(seen[used.length], 1);
      for (int one = 0; one < used.length; one++) {
        PolicyInput input = inputs.get(used[one]);
        double[] values = table[columns[used[one]]];
        Arrays.setAll(seen[one], i -> (values[i] - input.mean()) * input.factor());
      }
      double[] wanted = Arrays.stream(driven).map(y -> goal - y).toArray();
      for (int one = 0; one < seen.length; one++) {
        targets[one] += Columns.dot(seen[one], wanted);
        for (int other = 0; other < seen.length; other++) {
          products[one][other] += Columns.dot(seen[one], seen[other]);
        }
      }
    }

    void solve(LinearLaw law, double least) {
      DMatrixRMaj matrix = new DMatrixRMaj(products);
      for (int one = 0; one < used.length; one++) {
        matrix.add(one, one, RIDGE * products[used.length][used.length]);
      }
      DMatrixRMaj found = new DMatrixRMaj(targets.length, 1);
      if (!CommonOps_DDRM.solve(matrix, new DMatrixRMaj(targets), found)) {
        return;
      }
      law.levels[axis] = found.get(used.length);
      for (int one = 0; one < used.length; one++) {
        double slope = Math.abs(found.get(one)) > least ? found.get(one) : 0;
        law.slopes[used[one]] = slope * inputs.get(used[one]).factor();
      }
    }
  }
}
