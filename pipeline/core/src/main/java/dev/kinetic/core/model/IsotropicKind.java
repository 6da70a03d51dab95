package dev.kinetic.core.model;

import java.util.Map;
import java.util.function.Function;

/** A built-in model that is an {@link Interaction} of its parameters. */
record IsotropicKind(
    String name,
    int order,
    Map<String, Double> defaultParameters,
    ModelKind.Defaults defaults,
    Function<Parameters, Interaction> law)
    implements ModelKind {
  @Override
  public IsotropicModel make(Shape shape, Cost cost, Map<String, Double> parameters) {
    return new IsotropicModel(
        name, shape, cost, law.apply(new Parameters(name, defaultParameters, parameters)));
  }

  IsotropicModel make(int dimension, Cost cost, Map<String, Double> parameters) {
    return make(new Shape(order, dimension), cost, parameters);
  }
}
