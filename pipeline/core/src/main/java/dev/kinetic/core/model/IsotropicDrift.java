package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;

/** self·y + alignment·(y* − y) + attraction·(x* − x). Internal to Kinetic. */
public record IsotropicDrift(Shape shape, Interaction.Terms terms) {
  /** Adds the drift of n agents on one axis to a column, from those three coefficients. */
  public void add(
      double[] out, double[][] factors, double[][] own, double[][] other, int axis, int n) {
    int y = shape.drivenOffset() + axis;
    if (terms.alignment()) {
      Columns.addScaledDifference(out, factors[1], other[y], own[y], n);
    }
    if (terms.self()) {
      Columns.addProduct(out, factors[0], own[y], n);
    }
    if (terms.attraction()) {
      Columns.addScaledDifference(out, factors[2], other[axis], own[axis], n);
    }
  }
}
