package dev.kinetic.spark.train;

import java.nio.FloatBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.ILossFunction;

/**
 * The mean relative error, as a DL4J loss. The labels hold the wanted outputs and then a weight for
 * each, and an example's loss is the length of its weighted error.
 */
final class RelativeErrorLoss implements ILossFunction {
  private static final long serialVersionUID = 1L;

  /** Rounds the loss's corner at zero, under the errors that matter. */
  private static final float SMOOTHING = 1e-4f;

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray output, IActivation identity, @Nullable INDArray mask) {
    int n = output.rows();
    float[] lengths = lengths(labels, output);
    INDArray gradient = Nd4j.createUninitialized(DataType.FLOAT, output.shape(), 'f');
    FloatBuffer to = Natives.buffer(gradient);
    Errors errors = new Errors(labels, output);
    for (int j = 0; j < output.columns(); j++) {
      float[] error = errors.weighted(j);
      for (int i = 0; i < n; i++) {
        error[i] *= errors.weight[i] / (lengths[i] * n);
      }
      to.put(error);
    }
    return gradient;
  }

  @Override
  public double computeScore(
      INDArray labels,
      INDArray output,
      IActivation identity,
      @Nullable INDArray mask,
      boolean average) {
    double sum = 0;
    for (float length : lengths(labels, output)) {
      sum += length;
    }
    return average ? sum / output.rows() : sum;
  }

  @Override
  public INDArray computeScoreArray(
      INDArray labels, INDArray output, IActivation identity, @Nullable INDArray mask) {
    return Nd4j.createFromArray(lengths(labels, output)).reshape(output.rows(), 1);
  }

  @Override
  public Pair<Double, INDArray> computeGradientAndScore(
      INDArray labels,
      INDArray output,
      IActivation identity,
      @Nullable INDArray mask,
      boolean average) {
    return new Pair<>(
        computeScore(labels, output, identity, mask, average),
        computeGradient(labels, output, identity, mask));
  }

  @Override
  public String name() {
    return "relative error";
  }

  private static float[] lengths(INDArray labels, INDArray output) {
    float[] lengths = new float[output.rows()];
    Arrays.fill(lengths, SMOOTHING * SMOOTHING);
    Errors errors = new Errors(labels, output);
    for (int j = 0; j < output.columns(); j++) {
      float[] error = errors.weighted(j);
      for (int i = 0; i < lengths.length; i++) {
        lengths[i] += error[i] * error[i];
      }
    }
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = (float) Math.sqrt(lengths[i]);
    }
    return lengths;
  }

  /** A minibatch's errors, one output at a time. */
  private static final class Errors {
    private final INDArray labels;
    private final INDArray output;
    private final FloatBuffer labelColumns;
    private final FloatBuffer outputColumns;
    private final float[] error;
    private final float[] wanted;
    private final float[] weight;

    Errors(INDArray labels, INDArray output) {
      this.labels = Natives.byColumn(labels);
      this.output = Natives.byColumn(output);
      labelColumns = Natives.buffer(this.labels);
      outputColumns = Natives.buffer(this.output);
      error = new float[output.rows()];
      wanted = new float[error.length];
      weight = new float[error.length];
    }

    float[] weighted(int j) {
      int n = labels.rows();
      outputColumns.get(j * n, error);
      labelColumns.get(j * n, wanted).get((output.columns() + j) * n, weight);
      for (int i = 0; i < n; i++) {
        error[i] = (error[i] - wanted[i]) * weight[i];
      }
      return error;
    }
  }
}
