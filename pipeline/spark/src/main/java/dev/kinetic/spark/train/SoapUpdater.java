package dev.kinetic.spark.train;

import dev.kinetic.core.learning.SoapLayer;
import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.GradientUpdater;

/** A {@link SoapLayer} as DL4J's updater of one layer. */
final class SoapUpdater implements GradientUpdater<Soap> {
  private static final SoapLayer.Pace PACE = new SoapLayer.Pace(0.95f, 0.99f, 40);

  private final Soap config;
  private final INDArray state;
  private final SoapLayer layer;
  private boolean hasStarted;

  SoapUpdater(Soap config, INDArray state) {
    this.config = config;
    this.state = state;
    layer = new SoapLayer(config.inputs(), config.sums(), PACE, new NativeAlgebra());
  }

  @Override
  public void applyUpdater(INDArray view, int iteration, int epoch) {
    if (!hasStarted) {
      // DL4J fills the state only after it has made the updater.
      layer.readState(Natives.buffer(state));
      hasStarted = true;
    }
    layer.step(Natives.buffer(view), iteration, (float) config.getLearningRate(iteration, epoch));
    layer.writeState(Natives.buffer(state));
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
