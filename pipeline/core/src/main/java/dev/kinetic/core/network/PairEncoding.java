package dev.kinetic.core.network;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import java.io.Serializable;
import java.util.List;

/** Which quantities of a pair go into a network, and which come out. Internal to Kinetic. */
public sealed interface PairEncoding extends Serializable permits StateEncoding, GainEncoding {
  static PairEncoding of(Learns learns, Model model) {
    return learns == Learns.GAIN
        ? new GainEncoding(model)
        : new StateEncoding(learns, model.shape());
  }

  List<String> inputNames();

  List<String> outputNames();

  /**
   * One input for a frozen batch.
   *
   * @param scratch where a value that the batch does not hold is worked out
   * @return a column of the batch, or the scratch column
   */
  double[] input(int index, PairBatch pairs, double[] scratch);
}
