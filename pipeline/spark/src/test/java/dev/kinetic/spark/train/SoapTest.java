package dev.kinetic.spark.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.learning.Algebra;
import dev.kinetic.core.learning.DecayingRate;
import dev.kinetic.core.learning.JavaAlgebra;
import dev.kinetic.core.learning.SoapLayer;
import dev.kinetic.core.learning.SoapLayer.Pace;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One linear layer of 3 inputs and 2 sums, fitted to inputs that are nearly collinear. */
class SoapTest {
  private static final Pace SOAP = new Pace(0.9f, 0.99f, 10);
  private static final Pace ADAM = new Pace(0.9f, 0.99f, 0);
  private static final float[] TRUTH = {1, -2, 0.5f, -1, 0.3f, 2, 0.7f, -0.4f};

  static List<Algebra> algebras() {
    Natives.configure();
    return List.of(new JavaAlgebra(), new NativeAlgebra());
  }

  @ParameterizedTest
  @MethodSource("algebras")
  void findsTheWeightsWhereAdamCrawls(Algebra algebra) {
    assertThat(fit(SOAP, algebra, 400)).containsExactly(TRUTH, within(0.01f));
    assertThat(Math.abs(fit(ADAM, algebra, 400)[1] - TRUTH[1])).isGreaterThan(0.1f);
  }

  /** By its definition: with G = a·b' the bases hold a and b, and Adam moves that one entry. */
  @ParameterizedTest
  @MethodSource("algebras")
  void firstStepOnGradientOfRankOneLiesAlongIt(Algebra algebra) {
    float[] gradient = new float[8];
    float[] inputs = {0.5f, -0.5f, 0.5f, 0.5f};
    float[] sums = {0.6f, 0.8f};
    for (int sum = 0; sum < 2; sum++) {
      for (int input = 0; input < 4; input++) {
        gradient[input == 3 ? 6 + sum : 3 * sum + input] = 0.01f * inputs[input] * sums[sum];
      }
    }
    float[] step = gradient.clone();
    new SoapLayer(3, 2, SOAP, algebra).step(FloatBuffer.wrap(step), 0, 1);
    for (int i = 0; i < step.length; i++) {
      // The momentum starts at a tenth of the gradient, and the gradient's length is 0.01.
      assertThat(step[i]).isCloseTo(10 * gradient[i], within(1e-3f));
    }
  }

  private static float[] fit(Pace pace, Algebra algebra, int steps) {
    Random random = new Random(1);
    double[][] samples = new double[50][];
    for (int i = 0; i < samples.length; i++) {
      double common = random.nextGaussian();
      samples[i] = random.doubles(3, -0.03, 0.03).map(own -> common + own).toArray();
    }
    float[] weights = new float[TRUTH.length];
    SoapLayer layer = new SoapLayer(3, 2, pace, algebra);
    for (int step = 0; step < steps; step++) {
      float[] change = gradient(weights, samples);
      layer.step(FloatBuffer.wrap(change), step, (float) new DecayingRate(0.1, steps).at(step));
      for (int i = 0; i < weights.length; i++) {
        weights[i] -= change[i];
      }
    }
    return weights;
  }

  private static float[] gradient(float[] weights, double[][] samples) {
    float[] gradient = new float[weights.length];
    for (double[] x : samples) {
      for (int sum = 0; sum < 2; sum++) {
        double error = weights[6 + sum] - TRUTH[6 + sum];
        for (int k = 0; k < 3; k++) {
          error += (weights[3 * sum + k] - TRUTH[3 * sum + k]) * x[k];
        }
        gradient[6 + sum] += (float) error;
        for (int k = 0; k < 3; k++) {
          gradient[3 * sum + k] += (float) (error * x[k]);
        }
      }
    }
    return gradient;
  }
}
