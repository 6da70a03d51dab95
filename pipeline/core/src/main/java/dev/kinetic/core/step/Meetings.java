package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import java.util.function.Function;

/**
 * Who meets whom in one step. An agent may have any count of meetings, and gets the weighted mean
 * of what they do to it. They come in batches, one in each lane.
 */
public interface Meetings {
  /** The count of agents whose meetings these are. */
  int agents();

  /** Whether there is such a batch. Ask once for each, in order from 0, and before loading it. */
  boolean has(int batch);

  /** One batch. Its first agents' results count, and their partners are at their nearest images. */
  PairBatch load(int batch);

  /** A column in which to add up a value for each lane. It may be the agents' own. */
  double[] lanesFor(double[] byAgent);

  /** Adds each lane's value, times its share, to its agent. */
  void collect(double[] lanes, double[] byAgent);

  /** One meeting for each agent, which is enough for what does not look at the partner. */
  Meetings once();

  /** Sets some columns to each agent's mean of what a function gives its meetings. */
  default void average(Function<PairBatch, double[][]> function, double[][] byAgent) {
    Accumulate.clear(byAgent, agents());
    for (int batch = 0; has(batch); batch++) {
      double[][] values = function.apply(load(batch));
      for (int column = 0; column < byAgent.length; column++) {
        collect(values[column], byAgent[column]);
      }
    }
  }
}
