package dev.kinetic.core.model;

import dev.kinetic.core.Stable;
import java.io.Serializable;

/** The two-agent problem: a pair's dynamics and its cost. Immutable, and shared between threads. */
@Stable
public interface Model extends Serializable {
  /** The name that messages and scenarios use. */
  String name();

  /** What an agent's row holds. Batches and populations must have this shape. */
  Shape shape();

  /** The quadratic cost, whose target has the shape's dimension or is empty. */
  Cost cost();

  /** The kernels of this model with their scratch space, for use by one thread. */
  Dynamics newDynamics();
}
