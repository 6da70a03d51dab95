package dev.kinetic.spark.calibrate;

import dev.kinetic.core.InputException;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * The search for the most likely parameters. It finds its way on a sample of the frames, so that
 * the whole recording is read only a few times.
 */
final class Estimation {
  /** In squared standard errors: how far from the maximum a converged fit may be. */
  private static final double CONVERGED = 0.1;

  /** A likelihood with jumps is rough, so its slope need not vanish at its highest point. */
  private static final double CONVERGED_WITH_JUMPS = 25;

  /** For each parameter, in squared standard errors: as far as one Newton step is trusted. */
  private static final double NEAR = 4;

  /** A parameter that changes its sign, or by this factor, may have run away. */
  private static final double RUNAWAY = 30;

  private static final int[] GRID = {0, -1, 1, -2, 2, -3, 3, -4, 4};
  private static final double FINEST_OCTAVES = 0.02;

  private final Likelihood whole;
  private final Likelihood sample;
  private final Unknowns unknowns;
  private final Consumer<String> progress;

  /** The relative width of each parameter's difference. */
  private double[] widths;

  private int trials;

  /** The sample is the whole's own frames, where there are few. */
  Estimation(Likelihood whole, JavaRDD<Frame> sample, Consumer<String> progress) {
    this.whole = whole;
    this.sample = whole.on(sample);
    this.progress = progress;
    unknowns = whole.unknowns();
    widths = unknowns.all(Unknowns.FINE);
  }

  Trial fit() {
    Trial first = at(sample, unknowns.start());
    requireFinite(first);
    Trial rough = explore(findJumps(first));
    // A parameter has no effect while its factor is 0, so it may only now show a jump.
    Trial again = findJumps(rough);
    rough = Arrays.equals(again.widths(), rough.widths()) ? rough : explore(again);
    if (!isSampled()) {
      return rough;
    }
    Trial start = at(whole, rough.values());
    if (!start.isFinite()) {
      start = at(whole, unknowns.start());
      requireFinite(start);
    }
    return climb(whole, start, any -> true);
  }

  boolean hasConverged(Trial fit) {
    return scoring(whole, any -> true, this::isSmooth).isWithin(fit, CONVERGED)
        && scoring(whole, any -> true, any -> true).isWithin(fit, CONVERGED_WITH_JUMPS);
  }

  /** R² on the held-out blocks, of the model as it is fitted to the others. */
  double heldOutR2(Trial fit) {
    IntPredicate heldOut = whole.blocks()::isHeldOut;
    Scoring rest = scoring(whole, heldOut.negate(), any -> true);
    // A long recording's likelihood is quadratic over a few standard errors.
    return isSampled() && rest.isWithin(fit, NEAR * unknowns.size())
        ? score(whole, rest.step(fit))
        : climb(whole, fit, heldOut.negate()).over(heldOut).r2();
  }

  /** The same with other partners, or NaN if the model is not finite with those. */
  double heldOutR2(Trial fit, Predictor.Kind partners) {
    Blocks blocks = whole.blocks();
    Likelihood other = new Likelihood(unknowns, sample.frames(), blocks, partners);
    Trial start = at(other, fit.values());
    if (!start.isFinite()) {
      return Double.NaN;
    }
    return score(other, climb(other, start, block -> !blocks.isHeldOut(block)).values());
  }

  /** R² on all held-out frames, with the partners of some likelihood. */
  private double score(Likelihood other, double[] values) {
    Blocks blocks = whole.blocks();
    JavaRDD<Frame> heldOut =
        whole.frames().filter(frame -> blocks.isHeldOut(blocks.at(frame.time())));
    Trial scored = other.on(heldOut).at(values, new double[0]);
    return scored.isFinite() ? scored.total().r2() : Double.NaN;
  }

  /** A jump stalls the search before the smooth parameters are settled, so they go on alone. */
  private Trial climb(Likelihood likelihood, Trial start, IntPredicate blocks) {
    Trial best = scoring(likelihood, blocks, any -> true).improve(start);
    return IntStream.range(0, unknowns.size()).allMatch(this::isSmooth)
        ? best
        : scoring(likelihood, blocks, this::isSmooth).improve(best);
  }

  /**
   * Widens the difference of each parameter in which the model is not smooth: a fine one finds no
   * slope there, or one that changes with its width. Returns the trial with those widths.
   */
  private Trial findJumps(Trial given) {
    double[] values = given.values();
    double[] fineWidths = unknowns.widths(values, unknowns.all(Unknowns.FINE));
    Trial fine = Arrays.equals(given.widths(), fineWidths) ? given : sample.at(values, fineWidths);
    Trial coarse = sample.at(values, unknowns.widths(values, unknowns.all(100 * Unknowns.FINE)));
    if (!fine.isFinite() || !coarse.isFinite()) {
      return given;
    }
    double[] before = widths;
    widths = unknowns.all(Unknowns.FINE);
    for (int k = 0; k < widths.length; k++) {
      double ratio = coarse.total().information[k][k] / fine.total().information[k][k];
      widths[k] = Math.abs(ratio - 1) < 0.1 ? Unknowns.FINE : Unknowns.WIDE;
    }
    Trial widened = Arrays.equals(widths, before) ? given : at(sample, values);
    widths = widened.isFinite() ? widths : before;
    return widened.isFinite() ? widened : given;
  }

  /**
   * Climbs from a start. A long step may pass a pole, as when a length turns negative. If a
   * parameter has run away, the climb is done again with all of them held near the start at first.
   */
  private Trial explore(Trial start) {
    Trial free = climb(sample, scanJumps(start), any -> true);
    if (isNear(free.values(), start.values())) {
      return free;
    }
    Scoring held =
        new Scoring(
            values -> isNear(values, start.values()) ? at(sample, values) : Trial.failed("too far"),
            unknowns.hasNoise(),
            any -> true,
            any -> true);
    Trial careful = climb(sample, held.improve(start), any -> true);
    return held.isBetter(careful, free) ? careful : free;
  }

  private static boolean isNear(double[] values, double[] start) {
    return IntStream.range(0, start.length)
        .allMatch(
            k -> start[k] == 0 || Math.abs(Math.log(values[k] / start[k])) < Math.log(RUNAWAY));
  }

  /**
   * A likelihood with a jump has many local maxima. So the jump is placed by ever finer grids, the
   * first from a quarter to four times its value, while the smooth parameters follow.
   */
  private Trial scanJumps(Trial start) {
    Scoring smooth = scoring(sample, any -> true, this::isSmooth);
    Trial best = start;
    for (int k = 0; k < widths.length; k++) {
      for (double octaves = 0.5; !isSmooth(k) && octaves > FINEST_OCTAVES; octaves /= 4) {
        Trial centre = smooth.improve(best);
        best = centre;
        // The centre comes first, so that a parameter with no effect stays where it is.
        for (int point : GRID) {
          double[] values = centre.values().clone();
          values[k] *= StrictMath.pow(2, point * octaves);
          Trial tried = at(sample, values);
          tried = tried.isFinite() ? at(sample, smooth.step(tried)) : tried;
          best = smooth.isBetter(tried, best) ? tried : best;
        }
      }
    }
    return best;
  }

  private boolean isSampled() {
    return !sample.frames().equals(whole.frames());
  }

  private boolean isSmooth(int parameter) {
    return widths[parameter] == Unknowns.FINE;
  }

  private Scoring scoring(Likelihood likelihood, IntPredicate blocks, IntPredicate isFree) {
    return new Scoring(values -> at(likelihood, values), unknowns.hasNoise(), blocks, isFree);
  }

  private Trial at(Likelihood likelihood, double[] values) {
    progress.accept("trial " + ++trials + ", at " + unknowns.describe(values));
    return likelihood.at(values, unknowns.widths(values, widths));
  }

  private void requireFinite(Trial start) {
    if (!start.isFinite()) {
      throw new InputException(
          ("the model is not finite at the start of the fit, "
                  + unknowns.describe(unknowns.start()))
              + (": " + start.fault() + ".\nStart from other values under model.parameters."));
    }
  }
}
