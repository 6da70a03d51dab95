package dev.kinetic.core.model;

import java.util.List;
import java.util.Map;

/** All that Kinetic knows of a model by its name. {@link ModelRegistry} finds these. */
public interface ModelKind {
  /** The name by which a scenario asks for the model. */
  String name();

  int order();

  /** The parameters that a scenario may set, with their defaults. */
  Map<String, Double> defaultParameters();

  /** The values of the keys that a scenario leaves out. */
  default Defaults defaults() {
    return Defaults.GENERAL;
  }

  /** Makes the model, from a finite value for each of the {@link #defaultParameters}. */
  Model make(Shape shape, Cost cost, Map<String, Double> parameters);

  /**
   * What a model's name implies.
   *
   * @param target one value for all axes, or none for consensus
   * @param reach half the side of the box in which agents start
   */
  record Defaults(
      int dimension, List<Double> target, double controlWeight, double reach, double dt) {
    public static final Defaults GENERAL = new Defaults(2, List.of(), 0.005, 1, 0.05);
  }
}
