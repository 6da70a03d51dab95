package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;

/** The meetings of one side of a batch of pairs: each agent has one, in its own lane. */
public final class Facing implements Meetings {
  private final Domain domain;
  private final boolean isFirst;

  /** Borrows the batch's columns, but for the images of partners and the partners' controls. */
  private PairBatch view;

  private PairBatch pairs;
  private boolean isLoaded;

  /** Side 0 is that of the first agents, and side 1 that of their partners. */
  public Facing(Problem problem, int side) {
    domain = problem.domain();
    isFirst = side == 0;
    view = new PairBatch(problem.shape());
    pairs = view;
  }

  /** Starts a step of this batch. */
  @SuppressWarnings("ReferenceEquality") // Comparing the terms themselves would be slow.
  public void face(PairBatch next) {
    view = view.terms == next.terms ? view : next.newAlike();
    pairs = next;
    isLoaded = false;
  }

  @Override
  public int agents() {
    return pairs.size;
  }

  @Override
  public boolean has(int batch) {
    return batch == 0;
  }

  @Override
  public PairBatch load(int batch) {
    if (isLoaded) {
      return view;
    }
    isLoaded = true;
    int n = pairs.size;
    double[][] other = isFirst ? pairs.b : pairs.a;
    view.follow(pairs, !isFirst);
    System.arraycopy(isFirst ? pairs.a : pairs.b, 0, view.a, 0, view.a.length);
    double[][] control = isFirst ? pairs.controlA : pairs.controlB;
    System.arraycopy(control, 0, view.controlA, 0, control.length);
    for (int column = 0; column < other.length; column++) {
      if (domain.isPeriodic(column)) {
        domain.axes().get(column).nearestImages(view.b[column], other[column], view.a[column], n);
      } else {
        view.b[column] = other[column];
      }
    }
    return view;
  }

  @Override
  public double[] lanesFor(double[] byAgent) {
    return byAgent;
  }

  @Override
  public void collect(double[] lanes, double[] byAgent) {
    if (lanes != byAgent) {
      Accumulate.scaled(byAgent, 1, lanes, pairs.size);
    }
  }

  @Override
  public Meetings once() {
    return this;
  }
}
