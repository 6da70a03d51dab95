package dev.kinetic.core.policy;

import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.core.sample.AgentSample;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The problems that one policy must serve. Each list of members covers the uncertain ranges evenly.
 * Where nothing is uncertain, there is one member.
 *
 * @param middle the clouds at the middle of every range
 * @param surveyed the few that give the scales
 * @param judged those on which the risk is measured
 * @param trained those from which each cloud draws its own
 */
public record Family(
    CloudPlan middle, Risk risk, List<Member> surveyed, List<Member> judged, List<Member> trained)
    implements Serializable {
  private static final int SURVEYED = 8;
  private static final int JUDGED = 16;
  private static final int MOST_JUDGED = 64;
  private static final int TRAINED = 128;

  /**
   * The problem at one value of each uncertain parameter.
   *
   * @param weight its share of a mean over its list
   * @param law that of its initial agents, or null where they are those of the middle
   */
  public record Member(double weight, Problem problem, @Nullable Distribution law)
      implements Serializable {}

  /** A family of one. */
  public static Family of(CloudPlan only) {
    List<Member> one = List.of(new Member(1, only.problem(), null));
    return new Family(only, Risk.MEAN, one, one, one);
  }

  /** The law is null for the agents of a file. */
  public static Family of(
      CloudPlan middle, Uncertainty uncertain, @Nullable ParametricLaw law, Risk risk) {
    if (uncertain.isEmpty()) {
      return of(middle);
    }
    IntFunction<List<Member>> members =
        count ->
            uncertain.draws(count).stream()
                .map(
                    draw ->
                        new Member(
                            draw.weight(),
                            middle.problem().with(draw.values()),
                            law == null ? null : law.at(draw.values())))
                .toList();
    if (risk == Risk.MEAN) {
      return new Family(
          middle, risk, members.apply(SURVEYED), members.apply(JUDGED), members.apply(TRAINED));
    }
    // The worst is mostly at a corner, and a design holds all corners if they are half of it.
    int withAllCorners = (int) Math.min(MOST_JUDGED, 2L << uncertain.ranges().size());
    List<Member> judged = members.apply(Math.max(JUDGED, withAllCorners));
    return new Family(middle, risk, members.apply(SURVEYED), judged, judged);
  }

  /** The clouds of an epoch. Each can take a thread. */
  public static int cloudsPerEpoch(boolean isUncertain) {
    return isUncertain ? 4 : 2;
  }

  public boolean isUncertain() {
    return trained.size() > 1;
  }

  /** A member's clouds of up to so many agents. The key picks these from the pool. */
  public CloudPlan clouds(Member member, int agents, long key) {
    AgentSample pool =
        member.law == null
            ? middle.pool()
            : middle.pool().redrawn(member.problem, member.law, agents, key);
    return new CloudPlan(member.problem, middle.time(), middle.partners(), pool, agents);
  }

  /** The risk, for the cost of each of some members. */
  public double riskOf(List<Member> members, List<Double> costs) {
    return risk == Risk.WORST
        ? Collections.max(costs)
        : IntStream.range(0, costs.size())
            .mapToDouble(one -> members.get(one).weight * costs.get(one))
            .sum();
  }

  CloudPlan clouds(Member member, long key) {
    return clouds(member, middle.agents(), key);
  }
}
