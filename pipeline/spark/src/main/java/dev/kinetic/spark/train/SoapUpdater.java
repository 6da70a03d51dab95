package dev.kinetic.spark.train;

import static org.bytedeco.openblas.global.openblas.LAPACKE_ssyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import java.nio.FloatBuffer;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.GradientUpdater;

/**
 * SOAP (Vyas and others, 2024, arXiv 2409.11321): Adam in the eigenbases of the running means of
 * GG' and G'G, where G is one layer's gradient with the biases as its last row. The outputs of
 * smooth units are nearly collinear, and plain Adam crawls in all but their few main directions.
 *
 * <p>The state that DL4J averages over workers is the second moment and the two means. Each round
 * finds its bases from those, and starts its momentum afresh.
 */
final class SoapUpdater implements GradientUpdater<Soap> {
  private static final float MOMENTUM = 0.95f;
  private static final float MEMORY = 0.99f;
  private static final float EPSILON = 1e-7f;
  private static final int STEPS_PER_BASIS = 40;

  private final Soap config;
  private final INDArray state;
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

  SoapUpdater(Soap config, INDArray state) {
    this.config = config;
    this.state = state;
    rows = config.inputs() + 1;
    columns = config.sums();
    gradient = new float[rows * columns];
    work = new float[gradient.length];
    momentum = new float[gradient.length];
    secondMoment = new float[gradient.length];
    left = new float[rows * rows];
    right = new float[columns * columns];
    leftBasis = new float[left.length];
    rightBasis = new float[right.length];
  }

  @Override
  public void applyUpdater(INDArray view, int iteration, int epoch) {
    if (steps == 0) {
      Natives.buffer(state).get(secondMoment).get(left).get(right);
    }
    FloatBuffer flat = Natives.buffer(view);
    for (int column = 0; column < columns; column++) {
      flat.get(gradient, column * rows, rows - 1);
      gradient[column * rows + rows - 1] = flat.get((rows - 1) * columns + column);
    }
    accumulate(left, rows, CblasNoTrans, CblasTrans, columns);
    accumulate(right, columns, CblasTrans, CblasNoTrans, rows);
    // The bases turn fast at first.
    if (steps % (iteration < STEPS_PER_BASIS ? 4 : STEPS_PER_BASIS) == 0) {
      rotate(momentum, CblasNoTrans, CblasTrans);
      findBasis(left, leftBasis, rows);
      findBasis(right, rightBasis, columns);
      rotate(momentum, CblasTrans, CblasNoTrans);
    }
    steps++;
    rotate(gradient, CblasTrans, CblasNoTrans);
    adam(iteration, (float) config.getLearningRate(iteration, epoch));
    rotate(gradient, CblasNoTrans, CblasTrans);
    flat.rewind();
    for (int column = 0; column < columns; column++) {
      flat.put(gradient, column * rows, rows - 1);
      flat.put((rows - 1) * columns + column, gradient[column * rows + rows - 1]);
    }
    Natives.buffer(state).put(secondMoment).put(left).put(right);
  }

  /** Replaces the gradient with the step. */
  private void adam(int iteration, float rate) {
    for (int i = 0; i < gradient.length; i++) {
      momentum[i] += (1 - MOMENTUM) * (gradient[i] - momentum[i]);
    }
    // The floor keeps the moments of dead units out of the slow subnormal numbers.
    for (int i = 0; i < gradient.length; i++) {
      secondMoment[i] += (1 - MEMORY) * (gradient[i] * gradient[i] + 1e-30f - secondMoment[i]);
    }
    float unbias = (float) (1 / (1 - StrictMath.pow(MEMORY, iteration + 1)));
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] = momentum[i] / ((float) Math.sqrt(unbias * secondMoment[i]) + EPSILON);
    }
    // After a turn of the bases, a direction may have momentum and next to no second moment.
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] = rate * Math.min(Math.max(gradient[i], -1), 1);
    }
  }

  private void accumulate(float[] mean, int size, int first, int second, int inner) {
    cblas_sgemm(
        CblasColMajor,
        first,
        second,
        size,
        size,
        inner,
        1 - MEMORY,
        gradient,
        rows,
        gradient,
        rows,
        MEMORY,
        mean,
        size);
  }

  private void rotate(float[] matrix, int leftForm, int rightForm) {
    cblas_sgemm(
        CblasColMajor,
        leftForm,
        CblasNoTrans,
        rows,
        columns,
        rows,
        1,
        leftBasis,
        rows,
        matrix,
        rows,
        0,
        work,
        rows);
    cblas_sgemm(
        CblasColMajor,
        CblasNoTrans,
        rightForm,
        rows,
        columns,
        columns,
        1,
        work,
        rows,
        rightBasis,
        columns,
        0,
        matrix,
        rows);
  }

  /** LAPACK fails only on a diverged layer, which the round's validation then reports. */
  private static void findBasis(float[] mean, float[] basis, int size) {
    for (int i = 0; i < mean.length; i++) {
      mean[i] = Math.abs(mean[i]) < 1e-25f ? 0 : mean[i];
    }
    float[] vectors = mean.clone();
    int failure =
        LAPACKE_ssyevd(
            LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', size, vectors, size, new float[size]);
    if (failure == 0) {
      System.arraycopy(vectors, 0, basis, 0, basis.length);
    }
  }

  @Override
  public Soap getConfig() {
    return config;
  }

  @Override
  public Map<String, INDArray> getState() {
    return Map.of("soap", state);
  }

  @Override
  public void setState(Map<String, INDArray> named, boolean initialize) {
    throw new UnsupportedOperationException("only SameDiff keeps its state by name");
  }

  @Override
  public void setStateViewArray(INDArray view, long[] shape, char order, boolean initialize) {
    throw new UnsupportedOperationException("the state is given at construction");
  }
}
