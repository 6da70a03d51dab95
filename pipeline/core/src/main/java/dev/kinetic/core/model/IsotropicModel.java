package dev.kinetic.core.model;

/**
 * A model that treats every direction alike. With y the driven state and * the partner, a step is
 * y' = y + Δt·(self·y + alignment·(y* − y) + attraction·(x* − x) + u), and x' = x + Δt·v in second
 * order, all taken at the old state.
 */
public record IsotropicModel(String name, Shape shape, Cost cost, Interaction interaction)
    implements Model {
  public IsotropicModel {
    cost.requireDimension(shape.dimension());
  }

  @Override
  public Dynamics newDynamics() {
    return new IsotropicDynamics(this);
  }
}
