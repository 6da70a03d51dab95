package dev.kinetic.core.control;

import dev.kinetic.core.problem.Problem;

/** A controller that needs no training. {@link ControllerRegistry} finds these. */
public interface ControllerKind {
  /** The name by which a scenario asks for it, and of its simulation's folder. */
  String name();

  /** What a sentence calls it, such as "the exact controller". */
  String description();

  Controller make(Problem problem);
}
