package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** The matrices of a {@link DenseLaw} at one pair's state. Internal to Kinetic. */
public final class PairMatrices {
  public final double[] state;
  public final double[][] a;
  public final double[][] b;
  public final double[][] q;
  public final double[][] r;

  private final String model;
  private final DenseLaw law;

  /** Where (y, y*) starts in the state. */
  private final int driven;

  private final DMatrixRMaj drivenRows;
  private final LinearSolverDense<DMatrixRMaj> leastSquares =
      LinearSolverFactory_DDRM.leastSquaresQrPivot(true, false);

  PairMatrices(Model model, DenseLaw law) {
    this.model = model.name();
    this.law = law;
    int d = model.shape().dimension();
    int n = 2 * model.shape().width();
    driven = n - 2 * d;
    state = new double[n];
    a = new double[n][n];
    b = new double[n][2 * d];
    q = new double[n][n];
    r = new double[2 * d][2 * d];
    drivenRows = new DMatrixRMaj(2 * d, 2 * d);
    model.cost().weigh(q, r);
    law.weigh(q, r);
  }

  /** Sets the state, A and B to those of pair {@code i}. */
  public void evaluate(PairBatch pairs, int i) {
    PairStates.get(pairs, i, state);
    double dt = pairs.dt[i];
    for (int row = 0; row < state.length; row++) {
      Arrays.fill(a[row], 0);
      Arrays.fill(b[row], 0);
      a[row][row] = 1;
      if (row < driven) {
        a[row][driven + row] = dt;
      } else {
        b[row][row - driven] = dt;
      }
    }
    try {
      law.step(state, dt, a, b);
    } catch (RuntimeException fault) {
      InputException failure = failure("its law threw " + fault + " in " + origin(fault));
      failure.initCause(fault);
      throw failure;
    }
  }

  /**
   * Writes the control that takes the driven state of {@code from} to {@code wanted} in one step of
   * the present A and B. If none does, it is the least control that comes closest.
   */
  public void steer(double[] from, double[] wanted, double[] control) {
    int m = control.length;
    DMatrixRMaj gap = new DMatrixRMaj(m, 1);
    drivenRows.reshape(m, m);
    for (int i = 0; i < m; i++) {
      gap.data[i] = wanted[i] - Columns.dot(a[driven + i], from);
      System.arraycopy(b[driven + i], 0, drivenRows.data, i * m, m);
    }
    if (leastSquares.setA(drivenRows)) {
      leastSquares.solve(gap, DMatrixRMaj.wrap(m, 1, control));
    } else {
      Arrays.fill(control, 0);
    }
  }

  /** Refuses an A or B that is not finite at a state that is. */
  void requireFinite() {
    if (Arrays.stream(state).allMatch(Double::isFinite)) {
      requireFinite("A", a);
      requireFinite("B", b);
    }
  }

  private void requireFinite(String name, double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        if (!Double.isFinite(matrix[i][j])) {
          String entry = "row " + (i + 1) + ", column " + (j + 1) + " is " + matrix[i][j];
          throw failure(name + " is not finite: " + entry);
        }
      }
    }
  }

  /** A fault of the model at the present state. */
  public InputException failure(String problem) {
    String parts = driven == 0 ? "(x, x*)" : "(x, x*, v, v*)";
    return new InputException(
        "the model "
            + model
            + " fails at "
            + parts
            + " = "
            + Arrays.toString(state)
            + ": "
            + problem);
  }

  /** The user is shown no stack trace, but needs the line. */
  private static String origin(RuntimeException fault) {
    return Arrays.stream(fault.getStackTrace())
        .filter(frame -> frame.getModuleName() == null)
        .findFirst()
        .map(StackTraceElement::toString)
        .orElse("an unknown place");
  }
}
