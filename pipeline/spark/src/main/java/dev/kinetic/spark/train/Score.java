package dev.kinetic.spark.train;

import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.Locale;

/** What the numbers on a learning curve are. Lower is better. */
enum Score {
  /** A pair network's mean relative error, with its mean squared error beside it. */
  ERROR("train_mre_percent", "validation_mre_percent", "validation_mse", "error %.3g%%"),

  /** A policy's cost, with its standard error over the validating simulations beside it. */
  COST("train_cost", "validation_cost", "validation_cost_error", "cost %.5g");

  /** An error of a hundred times the truth. No untrained network is as bad. */
  private static final double DIVERGED_PERCENT = 1e4;

  final String trainColumn;
  final String validationColumn;
  final String besideColumn;
  private final String wording;

  Score(String trainColumn, String validationColumn, String besideColumn, String wording) {
    this.trainColumn = trainColumn;
    this.validationColumn = validationColumn;
    this.besideColumn = besideColumn;
    this.wording = wording;
  }

  /** Whether more periods are in vain. A policy may yet tame a cloud that overflows. */
  boolean isHopeless(Point point) {
    return this == ERROR
        && !(point.validation() < DIVERGED_PERCENT && Double.isFinite(point.beside()));
  }

  String describe(Point point) {
    return "validation " + String.format(Locale.ROOT, wording, point.validation());
  }
}
