package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.CloudFormulas;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table of a {@link Sight} for a cloud, forwards and backwards. For use by one thread. */
final class CloudSight {
  private final Sight sight;
  private final int agents;
  private final @Nullable CloudFormulas formulas;
  private final double[][] table;
  private final double[][] byTable;
  private final double[][] byFormula;

  CloudSight(List<PolicyInput> inputs, Problem problem, int agents) {
    this.agents = agents;
    sight = Sight.of(inputs, problem.language());
    boolean isPlain = sight.formulas().size() == 0;
    formulas = isPlain ? null : new CloudFormulas(problem, sight.formulas(), agents);
    table = new double[sight.width()][];
    byTable = new double[sight.width()][agents];
    byFormula = Arrays.copyOfRange(byTable, problem.shape().rowWidth(), byTable.length);
  }

  /** Of the table, for each input. */
  int[] columns() {
    return sight.columns();
  }

  boolean readsParameters() {
    return !sight.formulas().parameters().isEmpty();
  }

  void weigh(double[] shares) {
    if (formulas != null) {
      formulas.weigh(shares);
    }
  }

  /** The next call overwrites it. */
  double[][] table(double[][] rows, double time) {
    System.arraycopy(rows, 0, table, 0, rows.length);
    if (formulas != null) {
      System.arraycopy(formulas.evaluate(rows, time), 0, table, rows.length, byFormula.length);
    }
    return table;
  }

  /** Where to add the gradient by the table, before {@link #pullBack}. */
  double[][] byTable(double[][] byState) {
    System.arraycopy(byState, 0, byTable, 0, byState.length);
    Accumulate.clear(byFormula, agents);
    return byTable;
  }

  /** Adds what came back to the formulas to the gradient by the state. */
  void pullBack(double[][] rows, double time, double[][] byState) {
    if (formulas != null) {
      formulas.pullBack(rows, time, byFormula, byState);
    }
  }
}
