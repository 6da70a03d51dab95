package dev.kinetic.core.network;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;

/** A control or next-state network as a feedback law. */
record StateController(Network network, Model model) implements Controller {
  @Override
  public Kernel newKernel() {
    return new StateKernel();
  }

  private final class StateKernel implements Kernel {
    private final PairEncoding encoding = PairEncoding.of(network.learns(), model);
    private final ScaledPass pass = new ScaledPass(network);
    private final Dynamics dynamics = model.newDynamics();
    private final double[] scratch = new double[PairBatch.CAPACITY];

    @Override
    public void control(PairBatch pairs) {
      int n = pairs.size;
      pass.begin(pairs);
      for (int input = 0; input < pass.inputs(); input++) {
        pass.setInput(input, encoding.input(input, pairs, scratch), n);
      }
      pass.run(n);
      pass.end(n);
      int d = pairs.shape.dimension();
      for (int axis = 0; axis < d; axis++) {
        pass.getOutput(axis, pairs.controlA[axis], n);
        pass.getOutput(d + axis, pairs.controlB[axis], n);
      }
      if (network.learns() == Learns.NEXT_STATE) {
        implyControls(pairs);
      }
    }

    private void implyControls(PairBatch pairs) {
      for (int axis = 0; axis < pairs.shape.dimension(); axis++) {
        int driven = pairs.shape.drivenOffset() + axis;
        integrate(pairs.controlA[axis], pairs.a[driven], pairs.dt, pairs.size);
        integrate(pairs.controlB[axis], pairs.b[driven], pairs.dt, pairs.size);
      }
      // The caller's dynamics may have kept what they froze to themselves.
      dynamics.freeze(pairs);
      dynamics.implyControls(pairs);
    }

    @Override
    public long pairsOutOfRange() {
      return pass.pairsOutOfRange();
    }
  }

  private static void integrate(double[] rate, double[] y, double[] dt, int n) {
    for (int i = 0; i < n; i++) {
      rate[i] = y[i] + dt[i] * rate[i];
    }
  }
}
