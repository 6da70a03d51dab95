package dev.kinetic.spark.calibrate;

import dev.kinetic.core.problem.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The correlation, about 0, of some quantity of an agent with the same in its next frame. */
final class Autocorrelation {
  private static final int FEWEST_PRODUCTS = 200;

  private Map<String, double[]> before = Map.of();
  private Map<String, double[]> now = new HashMap<>();
  private double due = Double.NaN;
  private double products;
  private double squares;
  private long count;

  /** That of the agents' moves, in some frames that are in the order of time. */
  static double ofMoves(List<Frame> frames, Problem problem) {
    Autocorrelation positions = new Autocorrelation();
    Autocorrelation moves = new Autocorrelation();
    for (Frame frame : frames) {
      positions.begin(frame);
      moves.begin(frame);
      for (int agent = 0; agent < frame.agents(); agent++) {
        String id = frame.ids()[agent];
        double[] earlier = positions.before.get(id);
        double[] position = new double[problem.shape().dimension()];
        double[] move = new double[position.length];
        for (int axis = 0; axis < position.length; axis++) {
          position[axis] = frame.rows()[axis][agent];
          move[axis] =
              earlier == null ? 0 : problem.domain().way(axis, earlier[axis], position[axis]);
        }
        positions.now.put(id, position);
        if (earlier != null) {
          moves.add(id, move);
        }
      }
    }
    return moves.value();
  }

  /** Goes on to a later frame. */
  void begin(Frame frame) {
    before = Math.abs(frame.time() - due) < frame.dt() / 2 ? now : Map.of();
    now = new HashMap<>();
    due = frame.time() + frame.dt();
  }

  void add(String id, double[] value) {
    now.put(id, value);
    double[] earlier = before.get(id);
    for (int axis = 0; earlier != null && axis < value.length; axis++) {
      products += earlier[axis] * value[axis];
      squares += (earlier[axis] * earlier[axis] + value[axis] * value[axis]) / 2;
      count++;
    }
  }

  /** It is NaN if few frames follow each other. */
  double value() {
    return count < FEWEST_PRODUCTS ? Double.NaN : products / squares;
  }
}
