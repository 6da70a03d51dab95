package dev.kinetic.spark.evaluate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.spark.fitting.SampleBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** Where test pairs end, and what they pay, when one controller drives them in closed loop. */
record PairOutcomes(List<Outcome> pairs) {
  static final int STEPS = 100;

  /**
   * One pair's run.
   *
   * @param start its squared distance from the goal at first
   * @param end the same at last
   */
  record Outcome(double cost, double start, double end) implements Serializable {
    boolean isFinite() {
      return Double.isFinite(cost + end);
    }
  }

  /**
   * A controller beside the exact one.
   *
   * @param costRatio its cost over the exact cost, on the pairs that do not diverge
   */
  record Comparison(double costRatio, double divergedShare) {}

  /** Follows each sample for {@link #STEPS} steps of its own Δt. */
  static PairOutcomes follow(JavaRDD<SampleBlock> samples, Model model, Controller controller) {
    return new PairOutcomes(
        samples
            .flatMap(block -> follow(block, 0, block.size(), model, controller).iterator())
            .collect());
  }

  /**
   * A pair diverges if it stops being finite, or ends further from its goal than it began and than
   * twice its distance under the exact controller. Pairs that the exact one loses do not count.
   */
  Comparison against(PairOutcomes exact) {
    double cost = 0;
    double exactCost = 0;
    int counted = 0;
    int diverged = 0;
    for (int i = 0; i < pairs.size(); i++) {
      Outcome own = pairs.get(i);
      Outcome best = exact.pairs.get(i);
      if (!best.isFinite()) {
        continue;
      }
      counted++;
      if (own.isFinite() && own.end() <= Math.max(own.start(), 4 * best.end())) {
        cost += own.cost();
        exactCost += best.cost();
      } else {
        diverged++;
      }
    }
    return new Comparison(cost / exactCost, (double) diverged / counted);
  }

  /** A model refuses a whole batch for one state outside its domain. Halving finds that pair. */
  private static List<Outcome> follow(
      SampleBlock block, int from, int to, Model model, Controller controller) {
    PairBatch pairs = new PairBatch(model.shape());
    block.copyTo(pairs, from, to);
    try {
      return follow(pairs, model, controller);
    } catch (InputException outsideDomain) {
      if (to - from == 1) {
        return List.of(new Outcome(Double.NaN, Double.NaN, Double.NaN));
      }
      int middle = (from + to) >>> 1;
      List<Outcome> both = new ArrayList<>(follow(block, from, middle, model, controller));
      both.addAll(follow(block, middle, to, model, controller));
      return both;
    }
  }

  private static List<Outcome> follow(PairBatch pairs, Model model, Controller controller) {
    PairStepper stepper = new PairStepper(model, controller);
    double[] start = offGoal(pairs, model.cost());
    double[] now = start;
    double[] cost = new double[pairs.size];
    for (int step = 0; step < STEPS; step++) {
      stepper.step(pairs);
      for (int i = 0; i < pairs.size; i++) {
        cost[i] += pairs.dt[i] * (now[i] + stepper.effort()[i]);
      }
      now = offGoal(pairs, model.cost());
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (int i = 0; i < pairs.size; i++) {
      outcomes.add(new Outcome(cost[i], start[i], now[i]));
    }
    return outcomes;
  }

  private static double[] offGoal(PairBatch pairs, Cost cost) {
    double[] squares = new double[pairs.size];
    double[] state = new double[2 * pairs.shape.width()];
    for (int i = 0; i < pairs.size; i++) {
      PairStates.get(pairs, i, state);
      squares[i] = cost.pairDistance(pairs.shape.dimension(), state);
    }
    return squares;
  }
}
