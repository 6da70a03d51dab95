package dev.kinetic.core.problem;

import dev.kinetic.core.model.PairBatch;

/**
 * A batch as each of its sides sees it: two batches, in which that side comes first and its
 * partners stand at their nearest images. So no model, formula or controller needs to know of the
 * domain. For use by one thread.
 */
public final class PartnerViews {
  private final Domain domain;
  private final boolean wraps;
  private final PairBatch[] views;

  public PartnerViews(Problem problem) {
    domain = problem.domain();
    wraps = domain.has(Domain.Boundary.PERIODIC);
    views = new PairBatch[] {new PairBatch(problem.shape()), new PairBatch(problem.shape())};
  }

  /**
   * Points the views at a batch. A view's first agents and their controls are the batch's own
   * columns. Its partners are copies if the domain is periodic, and their controls always are.
   */
  public void show(PairBatch pairs) {
    show(views[0], pairs, pairs.a, pairs.b, pairs.controlA);
    show(views[1], pairs, pairs.b, pairs.a, pairs.controlB);
    for (int side = 0; side < 2; side++) {
      System.arraycopy(side == 0 ? pairs.idA : pairs.idB, 0, views[side].idA, 0, pairs.size);
      System.arraycopy(side == 0 ? pairs.idB : pairs.idA, 0, views[side].idB, 0, pairs.size);
    }
  }

  /** The view of the first agents for side 0, and that of their partners for side 1. */
  public PairBatch view(int side) {
    return views[side];
  }

  private void show(
      PairBatch view, PairBatch pairs, double[][] own, double[][] other, double[][] control) {
    int n = pairs.size;
    view.size = n;
    System.arraycopy(pairs.dt, 0, view.dt, 0, n);
    System.arraycopy(pairs.time, 0, view.time, 0, n);
    System.arraycopy(own, 0, view.a, 0, own.length);
    System.arraycopy(control, 0, view.controlA, 0, control.length);
    for (int column = 0; column < own.length; column++) {
      if (!wraps) {
        view.b[column] = other[column];
      } else if (domain.isPeriodic(column)) {
        domain.axes().get(column).nearestImages(view.b[column], other[column], own[column], n);
      } else {
        System.arraycopy(other[column], 0, view.b[column], 0, n);
      }
    }
  }
}
