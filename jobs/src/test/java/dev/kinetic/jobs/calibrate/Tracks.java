package dev.kinetic.jobs.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Agents on a line, simulated in plain loops that share nothing with Kinetic. */
final class Tracks {
  static final double DT = 0.1;

  /** Returns an agent's next row, given the rows of all. */
  @FunctionalInterface
  interface Law {
    double[] next(double[][] all, int agent, Random random);
  }

  /** What another agent's row does to one's own. */
  @FunctionalInterface
  interface Pull {
    double of(double[] own, double[] other);
  }

  private Tracks() {}

  /** Lines of "frame,id,row". Each number of the first frame is uniform on [-1, 1]. */
  static List<String> of(int agents, int frames, int width, Law law) {
    Random random = new Random(agents);
    double[][] rows = new double[agents][];
    Arrays.setAll(rows, agent -> random.doubles(width, -1, 1).toArray());
    List<String> lines = new ArrayList<>();
    for (int frame = 0; frame < frames; frame++) {
      double[][] old = rows.clone();
      for (int agent = 0; agent < agents; agent++) {
        String start = frame + "," + agent + ",";
        lines.add(
            Arrays.stream(old[agent])
                .mapToObj(Double::toString)
                .collect(Collectors.joining(",", start, "")));
        rows[agent] = law.next(old, agent, random);
      }
    }
    return lines;
  }

  static double overOthers(double[][] all, int agent, Pull pull) {
    double sum = 0;
    for (int other = 0; other < all.length; other++) {
      sum += other == agent ? 0 : pull.of(all[agent], all[other]);
    }
    return sum / (all.length - 1);
  }

  /** x' = x + dt·(mean(x_other − x)·2 − x/2) + noise. */
  static Law consensus(double noise) {
    return (all, i, random) -> {
      double drift = 2 * overOthers(all, i, (own, other) -> other[0] - own[0]) - all[i][0] / 2;
      return new double[] {all[i][0] + DT * drift + noise * Math.sqrt(DT) * random.nextGaussian()};
    };
  }
}
