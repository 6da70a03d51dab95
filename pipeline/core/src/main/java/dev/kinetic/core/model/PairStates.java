package dev.kinetic.core.model;

import dev.kinetic.core.Stable;

/**
 * Copies one pair between a batch's columns and plain arrays, in which a state is (x, x*, v, v*)
 * and a control is (u, u*).
 */
@Stable
public final class PairStates {
  private PairStates() {}

  /** Copies the state of pair {@code i} to {@code state}. */
  public static void get(PairBatch pairs, int i, double[] state) {
    int d = pairs.shape.dimension();
    for (int block = 0; block < pairs.shape.width(); block += d) {
      for (int axis = 0; axis < d; axis++) {
        state[2 * block + axis] = pairs.a[block + axis][i];
        state[2 * block + d + axis] = pairs.b[block + axis][i];
      }
    }
  }

  /** Makes {@code state} the state of pair {@code i}. */
  public static void put(double[] state, PairBatch pairs, int i) {
    int d = pairs.shape.dimension();
    for (int block = 0; block < pairs.shape.width(); block += d) {
      for (int axis = 0; axis < d; axis++) {
        pairs.a[block + axis][i] = state[2 * block + axis];
        pairs.b[block + axis][i] = state[2 * block + d + axis];
      }
    }
  }

  /** Copies the control of pair {@code i} to {@code control}. */
  public static void getControl(PairBatch pairs, int i, double[] control) {
    int d = pairs.shape.dimension();
    for (int axis = 0; axis < d; axis++) {
      control[axis] = pairs.controlA[axis][i];
      control[d + axis] = pairs.controlB[axis][i];
    }
  }

  /** Makes {@code control} the control of pair {@code i}. */
  public static void putControl(double[] control, PairBatch pairs, int i) {
    int d = pairs.shape.dimension();
    for (int axis = 0; axis < d; axis++) {
      pairs.controlA[axis][i] = control[axis];
      pairs.controlB[axis][i] = control[d + axis];
    }
  }
}
