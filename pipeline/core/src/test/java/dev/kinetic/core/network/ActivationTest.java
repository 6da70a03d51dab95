package dev.kinetic.core.network;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ActivationTest {
  @ParameterizedTest
  @EnumSource
  void matchesItsDefinitionToSinglePrecision(Activation activation) {
    float[] x = new float[60_003];
    for (int i = 0; i <= 60_000; i++) {
      x[i] = (i - 30_000) / 1000f;
    }
    x[60_001] = -1e30f;
    x[60_002] = 1e30f;
    float[] y = x.clone();
    activation.apply(y, new float[y.length], y.length);
    double worst = 0;
    for (int i = 0; i < x.length; i++) {
      double wanted = PlainNetwork.activate(activation, x[i]);
      worst = Math.max(worst, Math.abs(y[i] - wanted) / Math.max(1, Math.abs(wanted)));
    }
    assertThat(worst).isLessThan(3e-7);
  }

  /** Or a diverged network would look sound. */
  @ParameterizedTest
  @EnumSource
  void keepsNaN(Activation activation) {
    float[] x = {Float.NaN};
    activation.apply(x, new float[1], 1);
    assertThat(x[0]).isNaN();
  }
}
