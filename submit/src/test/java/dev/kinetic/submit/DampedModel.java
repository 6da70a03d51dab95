package dev.kinetic.submit;

import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.ModelProvider;
import java.util.Map;

/** A user's own model, which a job knows only through {@code --jars}. */
public final class DampedModel implements ModelProvider {
  @Override
  public String name() {
    return "damped";
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public Map<String, Double> defaultParameters() {
    return Map.of("beta", 1.0);
  }

  @Override
  public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
    double beta = parameters.get("beta");
    return (state, dt, a, b) -> {
      for (int i = 0; i < 2 * dimension; i++) {
        a[i][i] -= dt * beta;
      }
    };
  }
}
