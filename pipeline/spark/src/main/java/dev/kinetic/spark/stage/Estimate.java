package dev.kinetic.spark.stage;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * A mean over independent runs.
 *
 * @param lower the start of its 95% confidence interval from Student's t, or NaN for one run
 * @param upper its end
 */
public record Estimate(double mean, double lower, double upper) {
  public static Estimate of(DoubleStream runs) {
    SummaryStatistics seen = new SummaryStatistics();
    runs.forEachOrdered(seen::addValue);
    long count = seen.getN();
    double margin =
        count < 2
            ? Double.NaN
            : new TDistribution(null, count - 1.0).inverseCumulativeProbability(0.975)
                * Math.sqrt(seen.getVariance() / (double) count);
    return new Estimate(seen.getMean(), seen.getMean() - margin, seen.getMean() + margin);
  }
}
