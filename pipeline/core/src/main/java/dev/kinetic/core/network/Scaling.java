package dev.kinetic.core.network;

import dev.kinetic.core.numeric.Interval;
import java.io.Serializable;
import java.util.List;

/** What stands between a pair's quantities and the layers, which work on numbers near 1. */
public record Scaling(List<Input> inputs, List<Output> outputs, TimeScale time)
    implements Serializable {
  public Scaling {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
  }

  /**
   * The layers see (value − mean)·factor.
   *
   * @param range the values that training covered
   */
  public record Input(String name, double mean, double factor, Interval range)
      implements Serializable {}

  /** The value is (mean + deviation·output)·time scale. */
  public record Output(String name, double mean, double deviation) implements Serializable {}
}
