package dev.kinetic.core.model;

import dev.kinetic.core.Stable;
import java.io.Serializable;
import java.util.Map;

/**
 * A model written in Java, for what formulas cannot say. Kinetic finds it through {@link
 * java.util.ServiceLoader}: name the class in the jar's {@code
 * META-INF/services/dev.kinetic.core.model.ModelProvider}. It is serialised to the executors, so it
 * should hold no state.
 */
@Stable
public interface ModelProvider extends Serializable {
  /** The name by which a scenario asks for the model. */
  String name();

  /** 1 if an agent has only a position, and 2 if it has a position and a velocity. */
  int order();

  /** The parameters that a scenario may set, with their defaults. */
  default Map<String, Double> defaultParameters() {
    return Map.of();
  }

  /**
   * The law for use by one thread. Throw {@link dev.kinetic.core.InputException} to refuse a
   * setting.
   *
   * @param parameters a finite value for each of the {@link #defaultParameters}
   */
  DenseLaw newLaw(int dimension, Map<String, Double> parameters);
}
