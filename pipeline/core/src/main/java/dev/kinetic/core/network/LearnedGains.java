package dev.kinetic.core.network;

import dev.kinetic.core.control.GainLaw;
import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;

/** A gain network as a law for both agents' gains. */
record LearnedGains(Network network, GainEncoding encoding) implements GainLaw {
  @Override
  public Kernel newKernel() {
    return new GainKernel();
  }

  private final class GainKernel implements Kernel {
    private final ScaledPass pass = new ScaledPass(network);
    private final int ownOutput = encoding.outputNames().indexOf(GainEncoding.OWN);
    private final int otherOutput = encoding.outputNames().indexOf(GainEncoding.OTHER);
    private final int positionOutput = encoding.outputNames().indexOf(GainEncoding.POSITION);
    private final double[] scratch = new double[PairBatch.CAPACITY];

    @Override
    public void gains(PairBatch pairs, Gains a, Gains b) {
      pass.begin(pairs);
      evaluate(pairs, pairs.coefficientsA, pairs.coefficientsB);
      read(a, pairs.size);
      if (!encoding.isSymmetric()) {
        evaluate(pairs, pairs.coefficientsB, pairs.coefficientsA);
      }
      read(b, pairs.size);
      pass.end(pairs.size);
    }

    private void evaluate(
        PairBatch pairs, PairBatch.Coefficients own, PairBatch.Coefficients other) {
      for (int input = 0; input < pass.inputs(); input++) {
        pass.setInput(input, encoding.input(input, pairs, own, other, scratch), pairs.size);
      }
      pass.run(pairs.size);
    }

    private void read(Gains gains, int n) {
      pass.getOutput(ownOutput, gains.own, n);
      if (otherOutput >= 0) {
        pass.getOutput(otherOutput, gains.other, n);
      } else {
        negate(gains.other, gains.own, n);
      }
      if (positionOutput >= 0) {
        pass.getOutput(positionOutput, gains.position, n);
      } else {
        Arrays.fill(gains.position, 0, n, 0);
      }
    }

    @Override
    public long pairsOutOfRange() {
      return pass.pairsOutOfRange();
    }
  }

  private static void negate(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = -x[i];
    }
  }
}
