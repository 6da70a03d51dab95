package dev.kinetic.core.riccati;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Changes the units of states and inputs by powers of two, which is exact, until no entry of A, B
 * or C is needlessly far above 1. Only then does "small beside the rest" mean "negligible".
 */
final class Balance {
  private static final int MAX_SWEEPS = 200;

  /** A given state is this multiple of the balanced one. */
  private final double[] stateUnits;

  private final double[] inputUnits;
  private final Equation balanced;

  Balance(Equation given) {
    int n = given.states();
    stateUnits = new double[n];
    inputUnits = new double[given.inputs()];
    for (int j = 0; j < inputUnits.length; j++) {
      inputUnits[j] = inputUnit(given, j);
    }
    double[] driven = new double[n];
    double[] seen = new double[n];
    for (int i = 0; i < n; i++) {
      stateUnits[i] = 1;
      seen[i] = Math.sqrt(Math.abs(given.q().unsafe_get(i, i)));
      for (int j = 0; j < inputUnits.length; j++) {
        driven[i] = Math.max(driven[i], Math.abs(given.b().unsafe_get(i, j)) * inputUnits[j]);
      }
    }
    DMatrixRMaj a = given.a().copy();
    boolean changed = true;
    for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
      changed = false;
      for (int i = 0; i < n; i++) {
        changed |= balanceState(a, i, driven[i] / stateUnits[i], seen[i] * stateUnits[i]);
      }
    }
    balanced =
        new Equation(
            a,
            scaled(inverses(stateUnits), given.b(), inputUnits),
            scaled(stateUnits, given.q(), stateUnits),
            scaled(inputUnits, given.r(), inputUnits),
            scaled(ones(given.c().numRows), given.c(), stateUnits));
  }

  Equation equation() {
    return balanced;
  }

  /** An answer of the balanced equation, in the given units. */
  SolutionAndGain undo(SolutionAndGain answer) {
    double[] perState = inverses(stateUnits);
    return new SolutionAndGain(
        scaled(perState, answer.x(), perState), scaled(inputUnits, answer.k(), perState));
  }

  /** Whether two answers of the balanced equation are close in its units and in the given ones. */
  boolean agree(SolutionAndGain first, SolutionAndGain second) {
    return first.isCloseTo(second) && undo(first).isCloseTo(undo(second));
  }

  /** The largest entry, in the given units, of a column of amounts per balanced state. */
  double largestPerState(DMatrixRMaj column) {
    return Matrices.largest(scaled(inverses(stateUnits), column, ones(1)));
  }

  /** The largest entry, in the given units, of a column of balanced inputs. */
  double largestInGivenInputs(DMatrixRMaj column) {
    return Matrices.largest(scaled(inputUnits, column, ones(1)));
  }

  /** The unit in which an input's weight is about 1, or else its largest effect. */
  private static double inputUnit(Equation given, int input) {
    double size = Math.sqrt(Math.max(0, given.r().unsafe_get(input, input)));
    if (size == 0) {
      for (int i = 0; i < given.states(); i++) {
        size = Math.max(size, Math.abs(given.b().unsafe_get(i, input)));
      }
    }
    return size == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(size));
  }

  /** Evens out what flows into a state and what flows out of it. Flows under 1 count as 1. */
  private boolean balanceState(DMatrixRMaj a, int state, double driven, double seen) {
    double inflow = 1 + driven;
    double outflow = 1 + seen;
    for (int j = 0; j < a.numRows; j++) {
      if (j != state) {
        inflow += Math.abs(a.unsafe_get(state, j));
        outflow += Math.abs(a.unsafe_get(j, state));
      }
    }
    if (inflow < 8 * outflow && outflow < 8 * inflow) {
      return false;
    }
    double factor = Math.scalb(1.0, (Math.getExponent(inflow) - Math.getExponent(outflow)) / 2);
    stateUnits[state] *= factor;
    for (int j = 0; j < a.numRows; j++) {
      if (j != state) {
        a.data[state * a.numCols + j] /= factor;
        a.data[j * a.numCols + state] *= factor;
      }
    }
    return true;
  }

  private static DMatrixRMaj scaled(double[] rows, DMatrixRMaj matrix, double[] columns) {
    DMatrixRMaj result = matrix.createLike();
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        result.unsafe_set(i, j, rows[i] * matrix.unsafe_get(i, j) * columns[j]);
      }
    }
    return result;
  }

  private static double[] inverses(double[] units) {
    double[] inverses = new double[units.length];
    Arrays.setAll(inverses, i -> 1 / units[i]);
    return inverses;
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
