package dev.kinetic.core.meanfield;

import dev.kinetic.core.model.Cost;

/** The moments and the running cost of masses on a grid. */
final class DensityCost {
  private final Cost cost;
  private final double[] x;

  DensityCost(Cost cost, Grid grid) {
    this.cost = cost;
    x = grid.coordinates();
  }

  double controlWeight() {
    return cost.controlWeight();
  }

  double target(double[] masses) {
    return cost.isConsensus() ? mean(masses) : cost.target().get(0);
  }

  double mean(double[] masses) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += masses[i] * x[i];
    }
    return sum;
  }

  double meanSquaredDistance(double[] masses, double centre) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += masses[i] * (x[i] - centre) * (x[i] - centre);
    }
    return sum;
  }

  /** ∫ (|x − target|² + weight·u²) f dx. */
  double running(double[] masses, double[] control) {
    double effort = 0;
    for (int i = 0; i < x.length; i++) {
      effort += masses[i] * control[i] * control[i];
    }
    return meanSquaredDistance(masses, target(masses)) + cost.controlWeight() * effort;
  }
}
