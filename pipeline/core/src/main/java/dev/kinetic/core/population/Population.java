package dev.kinetic.core.population;

import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;

/** The rows of agents 0 to size − 1. An agent's row never depends on how the range is cut. */
@Stable
public interface Population extends Serializable {
  /** What each agent's row holds. */
  Shape shape();

  /** The count of agents. */
  int size();

  /** Writes {@code count} agents from {@code first} on to the start of {@code rows}, row by row. */
  void read(int first, int count, double[] rows);
}
