package dev.kinetic.spark.fitting;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Learns;
import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;

/**
 * How well a controller fits samples. The truth is the pair's next driven state for a next-state
 * network, and its control for the others.
 */
public final class Fit implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] truthMean;
  private long count;
  private long nonZeroCount;
  private double squaredErrors;
  private double squaredDeviations;
  private double relativeErrors;

  private Fit(int outputs) {
    truthMean = new double[outputs];
  }

  /** Runs the controller on every sample, as a simulation would. */
  public static Fit measure(
      JavaRDD<SampleBlock> samples, Model model, Learns learns, Controller controller) {
    return FixedTree.reduce(
        samples, blocks -> measure(blocks, model, learns, controller), Fit::merge);
  }

  static Fit measure(
      Iterator<SampleBlock> blocks, Model model, Learns learns, Controller controller) {
    int d = model.shape().dimension();
    PairBatch pairs = new PairBatch(model.shape());
    PairStepper stepper = new PairStepper(model, controller);
    double[][] truth = new double[2 * d][];
    double[][] guess = new double[2 * d][];
    boolean next = learns == Learns.NEXT_STATE;
    Fit fit = new Fit(2 * d);
    while (blocks.hasNext()) {
      SampleBlock block = blocks.next();
      block.copyTo(pairs);
      stepper.step(pairs);
      for (int j = 0; j < 2 * d; j++) {
        double[][] state = j < d ? pairs.a : pairs.b;
        double[][] control = j < d ? pairs.controlA : pairs.controlB;
        guess[j] = next ? state[model.shape().drivenOffset() + j % d] : control[j % d];
        truth[j] = next ? block.next(j) : block.control(j);
      }
      for (int row = 0; row < block.size(); row++) {
        fit.add(truth, guess, row);
      }
    }
    return fit;
  }

  /** One minus the squared errors over the squared deviations of the truth from its mean. */
  public double r2() {
    return 1 - squaredErrors / squaredDeviations;
  }

  /** The mean squared error of one component. */
  public double mse() {
    return squaredErrors / ((double) count * truthMean.length);
  }

  /** The mean of 100·‖error‖/‖truth‖, over the samples whose truth is not zero. */
  public double mrePercent() {
    return 100 * relativeErrors / Math.max(1, nonZeroCount);
  }

  private void add(double[][] truth, double[][] guess, int row) {
    double share = 1.0 / ++count;
    double error = 0;
    double size = 0;
    for (int j = 0; j < truth.length; j++) {
      double value = truth[j][row];
      error += (guess[j][row] - value) * (guess[j][row] - value);
      size += value * value;
      double deviation = value - truthMean[j];
      truthMean[j] += share * deviation;
      squaredDeviations += deviation * (value - truthMean[j]);
    }
    squaredErrors += error;
    if (size > 0) {
      relativeErrors += Math.sqrt(error / size);
      nonZeroCount++;
    }
  }

  private Fit merge(Fit other) {
    double share = (double) other.count / Math.max(1, count + other.count);
    for (int j = 0; j < truthMean.length; j++) {
      double gap = other.truthMean[j] - truthMean[j];
      squaredDeviations += gap * gap * count * share;
      truthMean[j] += share * gap;
    }
    count += other.count;
    nonZeroCount += other.nonZeroCount;
    squaredErrors += other.squaredErrors;
    squaredDeviations += other.squaredDeviations;
    relativeErrors += other.relativeErrors;
    return this;
  }
}
