package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What training learns about a family before it starts. All of it comes from the problem's own
 * cost, and so is in the problem's own units: the best linear law, and the scales of a {@link
 * RoughOptimum} of a few members.
 */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A slight push takes a start off any saddle, and a strong one towards another valley. */
  private static final double SLIGHT_PUSH = 0.001;

  private static final double STRONG_PUSH = 0.3;

  private final Scales scales;
  private final List<Extent> rows;
  private final double rate;
  private final JumpWidths distances;
  private final boolean isFlat;
  private final String fault;

  public Survey(Family family, Outset outset, long key, Threads threads) {
    List<CloudPlan> members =
        family.surveyed().stream().map(one -> family.clouds(one, key)).toList();
    Scales initial = outset.scales;
    rate = new RateSearch(family, members, initial, key, threads).best();
    List<RoughOptimum> found = List.of();
    String firstFault = "";
    try {
      found =
          threads
              .map(
                  members.size(),
                  one -> RoughOptimum.of(members.get(one), initial, rate, key, threads))
              .stream()
              .flatMap(Optional::stream)
              .toList();
    } catch (InputException notFinite) {
      firstFault = String.valueOf(notFinite.getMessage());
    }
    fault = firstFault;
    isFlat = !found.isEmpty() && found.stream().allMatch(RoughOptimum::isFlat);
    distances = found.isEmpty() ? JumpWidths.NONE : found.get(found.size() - 1).distances();
    rows = found.isEmpty() ? outset.rows : found.get(0).rows();
    scales =
        found.isEmpty()
            ? initial
            : initial.with(
                Scales.standardised(
                    initial.inputs(), found.stream().map(RoughOptimum::inputs).toList()),
                Extent.pooled(found.stream().map(one -> new Extent(0, one.control())).toList())
                    .spread());
  }

  /** The rate of the best law of the form rate·(goal − driven state), which may be 0. */
  public double linearRate() {
    return rate;
  }

  /** Of the agents from the problem's jumps, under that law. */
  public JumpWidths distances() {
    return distances;
  }

  /** The standard deviation of a column over the first member's rough optimum. It is never 0. */
  public double spread(int column) {
    return rows.get(column).spread();
  }

  /** Whether the gradient gave no direction in which to steer. */
  public boolean isFlat() {
    return isFlat;
  }

  /** Why that law has no finite cost, if a formula or the model says why. Else it is empty. */
  public String fault() {
    return fault;
  }

  /** A linear law as a policy with these hidden layers, which add nothing to it yet. */
  public Policy linearLaw(List<Layer> hidden, double withRate, long key) {
    return scales.policy(hidden, withRate, 0, key);
  }

  /**
   * The policy of a numbered start. The first is the best linear law. Of the others only every
   * second is pushed strongly, since a crowd that is pushed seldom learns to split round a hill.
   */
  public Policy start(List<Layer> hidden, int number, long key) {
    if (number == 0) {
      return scales.policy(hidden, rate, SLIGHT_PUSH, key);
    }
    double push = number % 2 == 1 ? STRONG_PUSH : SLIGHT_PUSH;
    return scales.policy(hidden, 0, push, Keys.child(key, -number - 2L));
  }

  /** Sets linear laws beside each other, on one cloud of each of some members. */
  private record RateSearch(
      Family family, List<CloudPlan> members, Scales scales, long key, Threads threads) {
    /** Tries none, and the rates from one over the step to less than one over the horizon. */
    double best() {
      TimeGrid time = scales.time();
      double longest =
          IntStream.range(0, time.lengths().size()).mapToDouble(time::strength).max().orElseThrow();
      List<Double> rates = new ArrayList<>(List.of(0.0));
      for (double rate = 1 / longest; rate * time.at(time.steps()) > 0.3; rate /= 2) {
        rates.add(rate);
      }
      double best = cheapest(rates);
      for (double ratio = Math.sqrt(2); best > 0 && ratio > 1.05; ratio = Math.sqrt(ratio)) {
        best = cheapest(List.of(best, best / ratio, best * ratio));
      }
      return best;
    }

    private double cheapest(List<Double> rates) {
      List<Double> risks = threads.map(rates.size(), one -> risk(rates.get(one)));
      return rates.get(risks.indexOf(Collections.min(risks)));
    }

    private double risk(double rate) {
      Policy law = scales.policy(List.of(), rate, 0, key);
      return family.riskOf(
          family.surveyed(), members.stream().map(one -> one.cost(law, key)).toList());
    }
  }
}
