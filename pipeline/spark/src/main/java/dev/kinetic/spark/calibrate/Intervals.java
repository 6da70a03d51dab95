package dev.kinetic.spark.calibrate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * 95% intervals from the sandwich estimator, clustered two ways: rates may be correlated within a
 * block of time, and within a track. The variance is that over the blocks, plus what the tracks add
 * to that over the cells in which the two cross. Each part has its own Student's t.
 */
final class Intervals {
  private Intervals() {}

  /** Half the width of each parameter's interval. It is NaN if there is only one cell. */
  static double[] margins(Trial fit, RealMatrix inverseInformation) {
    double[] blocks = squaredJackknifeMargins(fit);
    List<double[]> ofCells = fit.blocks().stream().flatMap(sums -> scores(sums).stream()).toList();
    List<double[]> ofTracks = scores(fit.total());
    double[] cells = variances(ofCells, inverseInformation);
    double[] tracks = variances(ofTracks, inverseInformation);
    double[] margins = new double[cells.length];
    for (int k = 0; k < margins.length; k++) {

      double squared = Math.max(blocks[k], squaredQuantile(ofCells.size()) * cells[k]);
      squared += squaredQuantile(ofTracks.size()) * Math.max(0, tracks[k] - cells[k]);
      margins[k] = ofCells.size() < 2 ? Double.NaN : Math.sqrt(squared);
    }
    return margins;
  }

  private static List<double[]> scores(Sums sums) {
    return IntStream.range(0, Sums.TRACK_GROUPS)
        .filter(group -> sums.stepsOfGroup[group] > 0)
        .mapToObj(group -> sums.scores[group])
        .toList();
  }

  /**
   * From how far the estimates move without each block. A transient puts most of the information
   * into a few blocks, whose residuals the fit then makes too small for the plain sandwich.
   */
  private static double[] squaredJackknifeMargins(Trial fit) {
    int[] blocks =
        IntStream.range(0, fit.blocks().size())
            .filter(block -> fit.blocks().get(block).numbers > 0)
            .toArray();
    double factor = squaredQuantile(blocks.length) * (blocks.length - 1) / blocks.length;
    double[] squared = new double[fit.values().length];
    for (int left : blocks) {
      RealMatrix inverse =
          new Information(fit.over(block -> block != left), fit.widths(), any -> true).inverse();
      double[] move = inverse.operate(fit.blocks().get(left).gradient());
      Arrays.setAll(squared, k -> squared[k] + factor * move[k] * move[k]);
    }
    return squared;
  }

  /** The estimates' variances, if these scores are those of independent clusters. */
  private static double[] variances(List<double[]> clusters, RealMatrix inverse) {
    double[] variances = new double[inverse.getRowDimension()];
    double correction = clusters.size() / Math.max(1.0, clusters.size() - 1);
    for (double[] score : clusters) {
      double[] influence = inverse.operate(score);
      Arrays.setAll(variances, k -> variances[k] + correction * influence[k] * influence[k]);
    }
    return variances;
  }

  /** One cluster says nothing of a spread. */
  private static double squaredQuantile(int clusters) {
    double t =
        clusters < 2
            ? 0
            : new TDistribution(null, clusters - 1.0).inverseCumulativeProbability(0.975);
    return t * t;
  }
}
