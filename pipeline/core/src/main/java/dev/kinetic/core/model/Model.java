package dev.kinetic.core.model;

import java.io.Serializable;

/** The two-agent problem: a pair's dynamics and its cost. Immutable, and shared between threads. */
public interface Model extends Serializable {
  String name();

  Shape shape();

  Cost cost();

  /** The kernels of this model with their scratch space, for use by one thread. */
  Dynamics newDynamics();
}
