package dev.kinetic.core.problem;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;

/**
 * What happens to every agent at every step, whether or not its pair interacts: it is measured, the
 * noise shakes it, and the boundaries act. For use by one thread.
 */
public final class Surroundings {
  /** Where {@link #addSums} puts the running cost's formulas, the terminal cost, and the means. */
  public static final int RUNNING = 0;

  public static final int TERMINAL = 1;
  public static final int MEANS = 2;

  private final Problem problem;
  private final PartnerViews views;
  private final BothSides running;
  private final BothSides terminal;
  private final BothSides means;
  private final BothSides noise;
  private final KeyedNormals normals;
  private final double[][][] kicks;

  public Surroundings(Problem problem, long seed) {
    this.problem = problem;
    views = new PartnerViews(problem);
    running = new BothSides(problem.objective().running());
    terminal = new BothSides(problem.objective().terminal());
    means = new BothSides(problem.observableFormulas().terms());
    noise = new BothSides(problem.noise());
    normals = new KeyedNormals(seed);
    kicks = new double[2][problem.noise().size()][PairBatch.CAPACITY];
  }

  /** Whether a problem has anything of this kind. */
  public static boolean matterIn(Problem problem) {
    return problem.hasNoise()
        || !problem.domain().axes().isEmpty()
        || problem.objective().running().size() + problem.objective().terminal().size() > 0
        || sumCount(problem) > MEANS;
  }

  public static int sumCount(Problem problem) {
    return MEANS + problem.observableFormulas().terms().size();
  }

  /**
   * Looks at a batch before it moves. The other methods then work on that batch.
   *
   * @param sides 2, or 1 if the partners are only there to be seen
   * @param sums gains the agents' sums, from {@code at} on
   * @param isLast whether this is the last state, which alone pays the terminal cost
   */
  public void addSums(PairBatch pairs, int sides, boolean isLast, double[] sums, int at) {
    int n = pairs.size;
    views.show(pairs);
    running.evaluate(views);
    for (int term = 0; term < problem.objective().running().size(); term++) {
      sums[at + RUNNING] += running.sum(term, sides, n);
    }
    if (isLast && problem.objective().terminal().size() > 0) {
      terminal.evaluate(views);
      sums[at + TERMINAL] += terminal.sum(0, sides, n);
    }
    means.evaluate(views);
    for (int term = 0; term < problem.observableFormulas().terms().size(); term++) {
      sums[at + MEANS + term] += means.sum(term, sides, n);
    }
  }

  /** Draws a step's noise, whose size is that at the old state. */
  public void drawNoise(int sides, int step, double dt) {
    noise.evaluate(views);
    double root = Math.sqrt(dt);
    for (int side = 0; side < sides; side++) {
      PairBatch view = views.view(side);
      for (int axis = 0; axis < kicks[side].length; axis++) {
        normals.fill(kicks[side][axis], step, view.idA, axis, view.size);
        scale(kicks[side][axis], root, noise.column(side, axis), view.size);
      }
    }
  }

  /** Once the batch has moved, adds the noise and lets the boundaries act. */
  public void finishStep(int sides) {
    Shape shape = problem.shape();
    for (int side = 0; side < sides; side++) {
      PairBatch view = views.view(side);
      for (int axis = 0; axis < kicks[side].length; axis++) {
        Accumulate.scaled(view.a[shape.drivenOffset() + axis], 1, kicks[side][axis], view.size);
      }
      problem.domain().confine(shape, view.a, view.size);
    }
  }

  private static void scale(double[] kicks, double root, double[] size, int n) {
    for (int i = 0; i < n; i++) {
      kicks[i] *= root * size[i];
    }
  }
}
