package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.learning.DecayingRate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;

/**
 * Decides which cycles a policy is trained for, from what the earlier ones reached.
 *
 * <p>A short cycle starts from the best linear law. If that shows the problem to be far from
 * linear, or gains nothing, there may be several valleys, and more starts are tried. The best
 * policy then goes through cycles of doubling length, for as long as they pay.
 *
 * @param distances of the agents from the problem's jumps
 * @param epochs those of the one cycle that the user asks for, if any
 * @param learningRate the peak of that cycle, or else of one of {@link #USUAL_EPOCHS}
 * @param uncontrolled the cost without control, on the agents that validate
 */
public record TrainingSchedule(
    JumpWidths distances, OptionalInt epochs, double learningRate, double uncontrolled) {
  /** Training that is left to itself ends within so many epochs. */
  public static final int MOST_EPOCHS = 7000;

  /**
   * The peak for a first cycle of the usual epochs. It goes as one over the root of their count.
   */
  public static final double USUAL_RATE = 0.05;

  private static final int USUAL_EPOCHS = 300;
  private static final int START_EPOCHS = 100;

  /** The smoothing of each start, as shares of the distances: for the model, and for the cost. */
  private static final double[][] SMOOTHINGS = {
    {0.08, 0.5}, {0.05, 0.5}, {0.08, 1}, {0.02, 0.1}, {0.05, 0.3}
  };

  /**
   * Each later cycle starts with these shares of the smoothing of the one before, or of the
   * winner's.
   */
  private static final double LATER_MODEL_SMOOTHING = 0.75;

  private static final double LATER_COST_SMOOTHING = 0.35;

  /** Later cycles have this share of the rate, at which they keep what was found. */
  private static final double LATER_RATE = 0.4;

  // These are shares of the cost.
  private static final double FAR_FROM_LINEAR = 0.15;
  private static final double PAYS = 0.003;

  /** A longer cycle must gain more, as the root of its length. */
  private static final double SHORT_CYCLE = 400;

  /** A problem that is nearly linear is done sooner: its next cycle gains about a third as much. */
  private static final double PAYS_IF_NEARLY_LINEAR = 0.015;

  /**
   * The cycles that are done, and then the next one if there is one.
   *
   * @param isCutShort whether the last one still paid, and the limit allows no further one
   */
  public record Outline(List<Cycle> cycles, boolean isCutShort) {
    public int epochs() {
      return cycles.stream().mapToInt(Cycle::epochs).sum();
    }

    public Cycle last() {
      return cycles.get(cycles.size() - 1);
    }
  }

  /** For the best linear law's cost, followed by the lowest cost within each cycle that is done. */
  public Outline after(List<Double> costs) {
    if (epochs.isPresent()) {
      DecayingRate rate = new DecayingRate(learningRate, epochs.getAsInt());
      return new Outline(List.of(new Cycle(rate, widths(0, 0), 0)), false);
    }
    boolean isNearlyLinear = costs.size() < 2 || isNearlyLinear(costs.get(0), costs.get(1));
    int starts = isNearlyLinear ? 1 : SMOOTHINGS.length;
    List<Cycle> cycles = new ArrayList<>();
    for (int start = 0; start < Math.min(starts, costs.size()); start++) {
      cycles.add(new Cycle(rate(START_EPOCHS, 1), widths(start, 0), start));
    }
    if (costs.size() <= starts) {
      return new Outline(cycles, false);
    }
    List<Double> ofStarts = costs.subList(1, starts + 1);
    int winner = ofStarts.indexOf(Collections.min(ofStarts));
    int length = 2 * START_EPOCHS;
    int caution = 1;
    while (cycles.stream().mapToInt(Cycle::epochs).sum() + length <= MOST_EPOCHS) {
      JumpWidths widths =
          widths(winner, Integer.numberOfTrailingZeros(length / START_EPOCHS))
              .times(caution, caution);
      cycles.add(new Cycle(rate(length, LATER_RATE / caution), widths, Cycle.FROM_THE_BEST));
      int done = cycles.size();
      if (done == costs.size()) {
        return new Outline(cycles, false);
      }
      double before = Collections.min(costs.subList(0, done));
      double gain = (before - costs.get(done)) / Math.abs(Math.min(before, costs.get(done)));
      double enough =
          isNearlyLinear && done == 2
              ? PAYS_IF_NEARLY_LINEAR
              : PAYS * Math.sqrt(Math.max(1, length / SHORT_CYCLE));
      if (gain > enough) {
        length *= 2;
      } else if (gain < -enough && caution == 1) {
        // It lost its way, so it is tried once more, with shorter updates and smoother jumps.
        caution = 2;
      } else {
        return new Outline(cycles, false);
      }
    }
    int last = cycles.size();
    return new Outline(cycles, costs.get(last) < Collections.min(costs.subList(0, last)));
  }

  private boolean isNearlyLinear(double linear, double trained) {
    double best = Math.min(linear, trained);
    return uncontrolled - best > PAYS * Math.abs(best)
        && linear - best < FAR_FROM_LINEAR * Math.abs(best);
  }

  private DecayingRate rate(int length, double share) {
    return new DecayingRate(
        learningRate * Math.sqrt((double) USUAL_EPOCHS / length) * share, length);
  }

  private JumpWidths widths(int start, int doublings) {
    return distances.times(
        SMOOTHINGS[start][0] * StrictMath.pow(LATER_MODEL_SMOOTHING, doublings),
        SMOOTHINGS[start][1] * StrictMath.pow(LATER_COST_SMOOTHING, doublings));
  }
}
