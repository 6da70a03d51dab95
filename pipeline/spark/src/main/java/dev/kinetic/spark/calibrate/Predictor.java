package dev.kinetic.spark.calibrate;

import dev.kinetic.core.adjoint.GroupRates;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Rates;
import java.io.Serializable;

/** Finds the drift and the noise of each agent of a frame. For use by one thread. */
@FunctionalInterface
interface Predictor {
  /** The rates hold until the next call. */
  Rates predict(Frame frame);

  /** Who the partners are. */
  @FunctionalInterface
  interface Kind extends Serializable {
    Predictor of(Problem problem);
  }

  /** Each agent meets all others of its frame. */
  static Kind together(int mostAgents) {
    return problem -> {
      GroupRates group = new GroupRates(problem, mostAgents);
      return frame -> group.find(frame.rows(), frame.agents(), frame.time(), frame.dt());
    };
  }

  /**
   * No interaction, whatever the model's form: an agent's only partners are two copies of itself,
   * this far away on either side. What pulls it towards others, pushes it from them or aligns it
   * with them then cancels. One copy in its own place would make many laws infinite.
   */
  static Kind alone(int mostAgents, double distance) {
    return problem -> {
      GroupRates group = new GroupRates(problem, 3);
      Rates all = new Rates(problem, mostAgents);
      double[][] copies = new double[problem.shape().rowWidth()][3];
      // Beyond a quarter of a circle, the copies would be nearer to each other than to the agent.
      double shift =
          problem.domain().isPeriodic(0)
              ? problem.domain().axes().get(0).range().length() / 4
              : distance;
      return frame -> {
        for (int agent = 0; agent < frame.agents(); agent++) {
          for (int column = 0; column < copies.length; column++) {
            double own = frame.rows()[column][agent];
            copies[column][0] = own;
            copies[column][1] = column == 0 ? own - shift : own;
            copies[column][2] = column == 0 ? own + shift : own;
          }
          Rates rates = group.find(copies, 3, frame.time(), frame.dt());
          for (int axis = 0; axis < all.driven.length; axis++) {
            all.driven[axis][agent] = rates.driven[axis][0];
          }
          for (int axis = 0; axis < all.noise.length; axis++) {
            all.noise[axis][agent] = rates.noise[axis][0];
          }
        }
        return all;
      };
    };
  }
}
