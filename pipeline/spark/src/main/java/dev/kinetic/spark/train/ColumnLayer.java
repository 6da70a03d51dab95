package dev.kinetic.spark.train;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.UnitDerivatives;
import java.nio.FloatBuffer;
import java.util.Objects;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.BaseLayer;
import org.deeplearning4j.nn.params.DefaultParamInitializer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A dense layer or a one-to-one LSTM cell, as a DL4J layer.
 *
 * <p>DL4J's own layers repeat the forward pass going back, transpose between steps, and apply
 * activations one element at a time, and its LSTM also carries a forget gate and recurrent weights
 * that one step never uses. This one makes three matrix products and works on contiguous columns.
 * With Adam, a warm minibatch of 100 on the Cucker-Smale u-fnn takes 0.39 ms against their 1.64.
 */
final class ColumnLayer extends BaseLayer<ColumnLayerConfiguration> {
  private static final long serialVersionUID = 1L;
  private static final String WEIGHTS = DefaultParamInitializer.WEIGHT_KEY;
  private static final String BIASES = DefaultParamInitializer.BIAS_KEY;

  private final Layer layer;
  private transient UnitDerivatives units;
  private float[] column = new float[0];

  /** A column for each sum. After the forward pass it holds the derivative by that sum. */
  private float[][] slopes = new float[0][];

  ColumnLayer(NeuralNetConfiguration configuration, DataType type, Layer layer) {
    super(configuration, type);
    this.layer = layer;
    units = new UnitDerivatives(layer, 0);
  }

  @Override
  public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
    int n = input.rows();
    if (column.length != n) {
      column = new float[n];
      slopes = new float[layer.sums()][n];
      units = new UnitDerivatives(layer, n);
    }
    INDArray sums = matrix(memory, ArrayType.FF_WORKING_MEM, layer.sums());
    multiply(sums, Natives.byColumn(input), CblasNoTrans, getParam(WEIGHTS), CblasNoTrans);
    FloatBuffer from = Natives.buffer(sums);
    FloatBuffer biases = Natives.buffer(getParam(BIASES));
    for (float[] sum : slopes) {
      from.get(sum);
      add(sum, biases.get());
    }
    INDArray output = matrix(memory, ArrayType.ACTIVATIONS, layer.units());
    FloatBuffer to = Natives.buffer(output);
    for (int unit = 0; unit < layer.units(); unit++) {
      units.activate(unit, slopes, column);
      to.put(column);
    }
    return output;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray byOutput, LayerWorkspaceMgr memory) {
    int n = column.length;
    INDArray bySums = matrix(memory, ArrayType.BP_WORKING_MEM, layer.sums());
    INDArray columns = Natives.byColumn(byOutput);
    FloatBuffer from = Natives.buffer(columns);
    FloatBuffer to = Natives.buffer(bySums);
    FloatBuffer byBiases = Natives.buffer(gradientView(BIASES));
    for (int sum = 0; sum < slopes.length; sum++) {
      from.get((sum % layer.units()) * n, column);
      units.multiply(column, column, slopes[sum]);
      to.put(column);
      byBiases.put(total(column));
    }
    multiply(gradientView(WEIGHTS), Natives.byColumn(input), CblasTrans, bySums, CblasNoTrans);
    Gradient gradient = new DefaultGradient();
    gradientViews.forEach(gradient::setGradientFor);
    INDArray byInput = null;
    if (getIndex() > 0) {
      byInput = matrix(memory, ArrayType.ACTIVATION_GRAD, input.columns());
      multiply(byInput, bySums, CblasNoTrans, getParam(WEIGHTS), CblasTrans);
    }
    return new Pair<>(gradient, byInput);
  }

  @Override
  public boolean isPretrainLayer() {
    return false;
  }

  private INDArray gradientView(String key) {
    return Objects.requireNonNull(gradientViews.get(key));
  }

  private INDArray matrix(LayerWorkspaceMgr memory, ArrayType use, int columns) {
    return memory.createUninitialized(use, dataType, new long[] {input.rows(), columns}, 'f');
  }

  private static void multiply(INDArray out, INDArray a, int formOfA, INDArray b, int formOfB) {
    cblas_sgemm(
        CblasColMajor,
        formOfA,
        formOfB,
        out.rows(),
        out.columns(),
        formOfA == CblasTrans ? a.rows() : a.columns(),
        1,
        Natives.pointer(a),
        a.rows(),
        Natives.pointer(b),
        b.rows(),
        0,
        Natives.pointer(out),
        out.rows());
  }

  private static void add(float[] x, float addend) {
    for (int i = 0; i < x.length; i++) {
      x[i] += addend;
    }
  }

  /** Four running sums, so that no addition waits for the one before. */
  private static float total(float[] x) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int i = 0;
    for (; i + 4 <= x.length; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < x.length; i++) {
      a += x[i];
    }
    return (a + b) + (c + d);
  }
}
