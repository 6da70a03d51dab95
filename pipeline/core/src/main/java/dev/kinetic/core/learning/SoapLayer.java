package dev.kinetic.core.learning;

import dev.kinetic.core.learning.Algebra.Factor;
import java.nio.FloatBuffer;

/**
 * SOAP (Vyas and others, 2024, arXiv 2409.11321): Adam in the eigenbases of the running means of
 * GG' and G'G, where G is one layer's gradient with the biases as its last row. The outputs of
 * smooth units are nearly collinear, and plain Adam crawls in all but their few main directions. On
 * quasi-Morse it fits a pair network to 4.0% in 5.7 s, where Adam reaches 5.4% in 7.0 s.
 *
 * <p>The state that is stored, and averaged over workers, is the second moment and the two means.
 * Each period finds its bases from those, and starts its momentum afresh unless it is given one.
 */
public final class SoapLayer {
  private static final float EPSILON = 1e-7f;
  private static final int STEPS_PER_EARLY_BASIS = 4;

  /**
   * How fast it forgets.
   *
   * @param momentum the share of the mean gradient that a step keeps
   * @param memory the same for the second moments
   * @param stepsPerBasis the steps between eigenbases, or 0 for none, which leaves plain Adam
   */
  public record Pace(float momentum, float memory, int stepsPerBasis) {}

  private final Pace pace;
  private final Algebra algebra;
  private final int rows;
  private final int columns;
  private final float[] gradient;
  private final float[] work;
  private final float[] momentum;
  private final float[] secondMoment;
  private final float[] left;
  private final float[] right;
  private final float[] leftBasis;
  private final float[] rightBasis;
  private int steps;

  public SoapLayer(int inputs, int sums, Pace pace, Algebra algebra) {
    this.pace = pace;
    this.algebra = algebra;
    rows = inputs + 1;
    columns = sums;
    gradient = new float[rows * columns];
    work = new float[gradient.length];
    momentum = new float[gradient.length];
    secondMoment = new float[gradient.length];
    left = new float[rows * rows];
    right = new float[columns * columns];
    leftBasis = identity(rows);
    rightBasis = identity(columns);
  }

  /** The count of numbers in the state of a layer. */
  public static int stateSize(int inputs, int sums) {
    return (inputs + 1) * (sums + inputs + 1) + sums * sums;
  }

  public void readState(FloatBuffer state) {
    state.get(secondMoment).get(left).get(right);
  }

  public void writeState(FloatBuffer state) {
    state.put(secondMoment).put(left).put(right);
  }

  /** Before the first step, takes up the momentum of the period before. */
  public void readMomentum(FloatBuffer from) {
    from.get(momentum);
  }

  /** Writes one number for each weight and bias. */
  public void writeMomentum(FloatBuffer to) {
    float[] plain = momentum.clone();
    rotate(plain, false);
    to.put(plain);
  }

  /**
   * Replaces a gradient with the step to subtract from the weights.
   *
   * @param flat holds the layer's weights and then its biases from index 0, as in a stack
   * @param iteration the steps before this one, over all periods
   */
  public void step(FloatBuffer flat, int iteration, float rate) {
    for (int column = 0; column < columns; column++) {
      flat.get(column * (rows - 1), gradient, column * rows, rows - 1);
      gradient[column * rows + rows - 1] = flat.get((rows - 1) * columns + column);
    }
    if (pace.stepsPerBasis() == 0) {
      adam(iteration, rate);
    } else {
      followBases(iteration);
      rotate(gradient, true);
      adam(iteration, rate);
      rotate(gradient, false);
    }
    for (int column = 0; column < columns; column++) {
      flat.put(column * (rows - 1), gradient, column * rows, rows - 1);
      flat.put((rows - 1) * columns + column, gradient[column * rows + rows - 1]);
    }
  }

  private void followBases(int iteration) {
    float memory = pace.memory();
    algebra.multiply(1 - memory, factor(gradient, false), factor(gradient, true), memory, left);
    algebra.multiply(1 - memory, factor(gradient, true), factor(gradient, false), memory, right);
    // The bases turn fast at first.
    int every = iteration < pace.stepsPerBasis() ? STEPS_PER_EARLY_BASIS : pace.stepsPerBasis();
    if (steps++ % every == 0) {
      rotate(momentum, false);
      findBasis(left, leftBasis, rows);
      findBasis(right, rightBasis, columns);
      rotate(momentum, true);
    }
  }

  /** Replaces the gradient with the step. */
  private void adam(int iteration, float rate) {
    float fresh = 1 - pace.momentum();
    for (int i = 0; i < gradient.length; i++) {
      momentum[i] += fresh * (gradient[i] - momentum[i]);
    }
    // The floor keeps the moments of dead units out of the slow subnormal numbers.
    float forgotten = 1 - pace.memory();
    for (int i = 0; i < gradient.length; i++) {
      secondMoment[i] += forgotten * (gradient[i] * gradient[i] + 1e-30f - secondMoment[i]);
    }
    float unbias = (float) (1 / (1 - StrictMath.pow(pace.memory(), iteration + 1)));
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] = momentum[i] / ((float) Math.sqrt(unbias * secondMoment[i]) + EPSILON);
    }
    // After a turn of the bases, a direction may have momentum and next to no second moment.
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] = rate * Math.min(Math.max(gradient[i], -1), 1);
    }
  }

  /** Takes a matrix into the eigenbases, or out of them. */
  private void rotate(float[] matrix, boolean into) {
    algebra.multiply(1, new Factor(leftBasis, rows, rows, into), factor(matrix, false), 0, work);
    algebra.multiply(
        1, factor(work, false), new Factor(rightBasis, columns, columns, !into), 0, matrix);
  }

  private Factor factor(float[] matrix, boolean transposed) {
    return new Factor(matrix, rows, columns, transposed);
  }

  private static float[] identity(int size) {
    float[] matrix = new float[size * size];
    for (int i = 0; i < size; i++) {
      matrix[i * size + i] = 1;
    }
    return matrix;
  }

  private void findBasis(float[] mean, float[] basis, int size) {
    for (int i = 0; i < mean.length; i++) {
      mean[i] = Math.abs(mean[i]) < 1e-25f ? 0 : mean[i];
    }
    algebra.eigenvectors(mean, size, basis);
  }
}
