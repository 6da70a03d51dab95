package dev.kinetic.core.control;

import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.PairBatch;

/**
 * One pair in the coordinates z = (x − x*)/2, δ = (y − y*)/2 and m = (y + y*)/2, in which the cost
 * is diagonal. Its rates of change are
 *
 * <pre>
 * δ:  dz·z + dd·δ + dm·m + (u − u*)/2
 * m:  mz·z + md·δ + mm·m + (u + u*)/2
 * </pre>
 *
 * Mutable, so that a kernel needs only one.
 */
final class Modes {
  double dz;
  double dd;
  double dm;
  double mz;
  double md;
  double mm;

  void read(PairBatch pairs, int i) {
    PairBatch.Coefficients a = pairs.coefficientsA;
    PairBatch.Coefficients b = pairs.coefficientsB;
    dm = 0.5 * (a.self[i] - b.self[i]);
    mm = 0.5 * (a.self[i] + b.self[i]);
    dd = mm - (a.alignment[i] + b.alignment[i]);
    md = dm + (b.alignment[i] - a.alignment[i]);
    dz = -(a.attraction[i] + b.attraction[i]);
    mz = b.attraction[i] - a.attraction[i];
  }

  /** In first order z is δ. */
  void mergePositionIntoDifference() {
    dd += dz;
    md += mz;
    dz = 0;
    mz = 0;
  }

  /** Takes the fields to be the gain matrix of the two modes, and writes it as the agents'. */
  void writeAsGains(Gains a, Gains b, int i) {
    write(a, i, dz + mz, dd + md, mm + dm);
    write(b, i, dz - mz, dd - md, mm - dm);
  }

  private static void write(Gains to, int i, double position, double difference, double mean) {
    to.position[i] = 0.5 * position;
    to.own[i] = 0.5 * (mean + difference);
    to.other[i] = 0.5 * (mean - difference);
  }
}
