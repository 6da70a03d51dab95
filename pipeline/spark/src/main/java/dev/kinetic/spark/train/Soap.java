package dev.kinetic.spark.train;

import java.util.Map;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.GradientUpdater;
import org.nd4j.linalg.learning.config.IUpdater;
import org.nd4j.linalg.schedule.ISchedule;

/**
 * Describes a {@link SoapUpdater} to DL4J. DL4J gives equal neighbours one updater, so a layer's
 * weights and biases share one, and the layer's index keeps it from the next.
 */
record Soap(int layerIndex, int inputs, int sums, ISchedule rate) implements IUpdater {
  /** DL4J asks for the weights and for the biases apart, so the state is spread over both. */
  @Override
  public long stateSize(long parameters) {
    long rows = inputs + 1L;
    long factors = rows * rows + (long) sums * sums;
    return parameters * (2 + factors / (rows * sums));
  }

  @Override
  public GradientUpdater<Soap> instantiate(INDArray state, boolean initialize) {
    if (initialize) {
      state.assign(0);
    }
    return new SoapUpdater(this, state);
  }

  @Override
  public GradientUpdater<Soap> instantiate(Map<String, INDArray> state, boolean initialize) {
    throw new UnsupportedOperationException("only SameDiff keeps its state by name");
  }

  @Override
  public Soap clone() {
    return this;
  }

  @Override
  public double getLearningRate(int iteration, int epoch) {
    return rate.valueAt(iteration, epoch);
  }

  @Override
  public boolean hasLearningRate() {
    return true;
  }

  @Override
  public void setLrAndSchedule(double learningRate, ISchedule schedule) {
    throw new UnsupportedOperationException("the schedule is fixed");
  }
}
