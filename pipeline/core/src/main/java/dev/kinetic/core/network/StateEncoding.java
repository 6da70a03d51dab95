package dev.kinetic.core.network;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.util.List;
import java.util.stream.Stream;

/**
 * The paper's networks: the raw state (x, x*, v, v*) and Δt go in, and a vector for each agent
 * comes out. For a next state that vector is the rate (y' − y)/Δt, whose size does not shrink with
 * Δt, so the implied control is as precise as the fit.
 */
record StateEncoding(Learns learns, Shape shape) implements PairEncoding {
  @Override
  public List<String> inputNames() {
    return Stream.concat(shape.pairNames("").stream(), Stream.of("dt")).toList();
  }

  @Override
  public List<String> outputNames() {
    String driven = shape.order() == 2 ? "v" : "x";
    String quantity = learns == Learns.CONTROL ? "u" : "rate_" + driven;
    return shape.numbered(quantity + "a", quantity + "b");
  }

  @Override
  public double[] input(int index, PairBatch pairs, double[] scratch) {
    int d = shape.dimension();
    if (index == 2 * shape.width()) {
      return pairs.dt;
    }
    double[][] agent = (index / d) % 2 == 0 ? pairs.a : pairs.b;
    return agent[(index / (2 * d)) * d + index % d];
  }
}
