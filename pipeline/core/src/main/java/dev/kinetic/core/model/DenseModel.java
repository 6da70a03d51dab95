package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.riccati.Riccati;
import java.util.Map;

/** A model whose matrices have no structure that Kinetic knows. {@link Models#dense} makes one. */
@Stable
public final class DenseModel implements Model {
  private static final long serialVersionUID = 1L;

  private final ModelProvider provider;
  private final Shape shape;
  private final Cost cost;
  private final Map<String, Double> parameters;

  DenseModel(ModelProvider provider, Shape shape, Cost cost, Map<String, Double> parameters) {
    this.provider = provider;
    this.cost = cost;
    this.parameters = new Parameters(name(), provider.defaultParameters(), parameters).asMap();
    this.shape = shape;
    int dimension = shape.dimension();
    cost.requireDimension(dimension);
    if (2 * shape.width() > Riccati.MAX_SIZE) {
      throw new InputException(
          ("a pair of "
                  + name()
                  + " has "
                  + 2 * shape.width()
                  + " states at dimension "
                  + dimension)
              + (", but the limit for a dense model is " + Riccati.MAX_SIZE + ", at dimension ")
              + Riccati.MAX_SIZE / (2 * shape.order()));
    }
    // Lets the law refuse its settings now, and not on an executor.
    newMatrices();
  }

  @Override
  public String name() {
    return provider.name();
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Cost cost() {
    return cost;
  }

  @Override
  public Dynamics newDynamics() {
    DenseLaw law = newLaw();
    PairMatrices matrices = new PairMatrices(this, law);
    return law instanceof Anisotropic.Law anisotropic
        ? new IsotropicDynamics(shape, anisotropic, axis -> matrices.r[axis][axis])
        : new DenseDynamics(matrices);
  }

  /** The model's matrices, for use by one thread. */
  public PairMatrices newMatrices() {
    return new PairMatrices(this, newLaw());
  }

  /** The model's law, for use by one thread. */
  @Internal
  public DenseLaw newLaw() {
    return provider.newLaw(shape.dimension(), parameters);
  }
}
