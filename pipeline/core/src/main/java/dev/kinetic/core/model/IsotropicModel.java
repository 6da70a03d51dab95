package dev.kinetic.core.model;

import dev.kinetic.core.Stable;

/**
 * A model that treats every direction alike. With y the driven state and * the partner, a step is
 * y' = y + Δt·(self·y + alignment·(y* − y) + attraction·(x* − x) + u), and x' = x + Δt·v in second
 * order, all taken at the old state.
 */
@Stable
public record IsotropicModel(String name, Shape shape, Cost cost, Interaction interaction)
    implements Model {
  /** Throws {@link InputException} if the target does not have the shape's dimension. */
  public IsotropicModel {
    cost.requireDimension(shape.dimension());
  }

  @Override
  public Dynamics newDynamics() {
    return new IsotropicDynamics(shape, interaction, axis -> cost.controlWeight());
  }
}
