package dev.kinetic.core.model;

import java.util.Map;

/** An interaction that can be written as formulas, which is how it gets exact derivatives. */
public interface WrittenInteraction extends Interaction {
  /** The text of each of {@code self}, {@code alignment} and {@code attraction} that is not 0. */
  Map<String, String> formulas(Shape shape);

  /** The values of the names that those formulas use. */
  Map<String, Double> parameters();
}
