package dev.kinetic.core.policy;

import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.policy.Family.Member;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The chance of each member to be that of a cloud. For the mean cost it is the member's weight. For
 * the worst, the members that are dear now are favoured, and by multiplicative weights those that
 * have been dear. The first pulls the policy to where the dearest cost the same, and the second
 * keeps the noise of small clouds from biasing that place.
 */
final class Chances {
  /** What a cost one standard deviation above the mean adds to a chance's logarithm: for now. */
  private static final double FAVOUR = 2;

  /** The same for good. */
  private static final double STEP = 0.2;

  private static final double MOST_DEVIATIONS = 3;

  /** No chance falls further below the greatest, so that a member can become the worst again. */
  private static final double LEAST_LOGARITHM = -7;

  private final List<Member> members;

  /** Of each chance over its member's weight. */
  private final float[] logarithms;

  /** The last costs, in standard deviations above their mean. */
  private final double[] deviations;

  /** Takes up a state, in which zeros give each member its weight. */
  Chances(List<Member> members, FloatBuffer state) {
    this.members = members;
    logarithms = new float[members.size()];
    deviations = new double[members.size()];
    state.get(logarithms);
  }

  void writeState(FloatBuffer state) {
    state.put(logarithms);
  }

  /**
   * Takes each member's cost under the present policy.
   *
   * @param pace from 1 down to 0, as the policy's own steps grow shorter
   */
  void learn(List<Double> costs, double pace) {
    double[] chances = chances(0);
    double dearest = costs.stream().filter(Double::isFinite).max(Double::compare).orElse(0.0);
    double mean = 0;
    for (int one = 0; one < chances.length; one++) {
      mean += chances[one] * Math.min(costs.get(one), dearest);
    }
    double variance = 0;
    for (int one = 0; one < chances.length; one++) {
      double off = Math.min(costs.get(one), dearest) - mean;
      variance += chances[one] * off * off;
    }
    float greatest = Float.NEGATIVE_INFINITY;
    for (int one = 0; one < chances.length; one++) {
      double off = variance > 0 ? (costs.get(one) - mean) / Math.sqrt(variance) : 0;
      deviations[one] = Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, off));
      logarithms[one] += (float) (pace * STEP * deviations[one]);
      greatest = Math.max(greatest, logarithms[one]);
    }
    for (int one = 0; one < chances.length; one++) {
      logarithms[one] = (float) Math.max(LEAST_LOGARITHM, logarithms[one] - greatest);
    }
  }

  /** So many members by their chances, in a systematic sample. */
  List<Member> pick(int count, long key) {
    double[] chances = chances(FAVOUR);
    List<Member> picked = new ArrayList<>();
    double reached = Keys.uniform(Keys.stream(key, "members"));
    for (int one = 0; picked.size() < count; one = (one + 1) % chances.length) {
      reached += count * chances[one];
      while (picked.size() < Math.min(count, (int) reached)) {
        picked.add(members.get(one));
      }
    }
    return picked;
  }

  private double[] chances(double favour) {
    double[] odds = new double[logarithms.length];
    Arrays.setAll(
        odds,
        one ->
            members.get(one).weight() * StrictMath.exp(logarithms[one] + favour * deviations[one]));
    double sum = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(each -> each / sum).toArray();
  }
}
