package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A pair as one vector: its state (x, x*, v, v*), Δt, each agent's traits, and perhaps t. */
public record PairVector(Problem problem, boolean hasTime) implements Serializable {
  public static PairVector of(Problem problem, Learns learns) {
    return new PairVector(problem, learns == Learns.POLICY || problem.actuation().seesTime());
  }

  public List<String> names() {
    List<String> names =
        new ArrayList<>(PairEncoding.of(Learns.CONTROL, problem.model()).inputNames());
    for (String agent : List.of("_a", "_b")) {
      problem.shape().traits().forEach(trait -> names.add(trait + agent));
    }
    if (hasTime) {
      names.add("t");
    }
    return names;
  }

  /** Makes a vector the pair at a place of the batch. */
  void put(double[] values, PairBatch pairs, int place) {
    int width = pairs.shape.width();
    int traits = pairs.shape.traits().size();
    int time = 2 * pairs.shape.rowWidth() + 1;
    if (values.length != time && !(hasTime && values.length == time + 1)) {
      throw refusal(values, names().size() + " values, " + String.join(", ", names()));
    }
    if (!Arrays.stream(values).allMatch(Double::isFinite) || values[2 * width] <= 0) {
      throw refusal(values, "finite values and a positive dt");
    }
    PairStates.put(values, pairs, place);
    pairs.dt[place] = values[2 * width];
    for (int trait = 0; trait < traits; trait++) {
      pairs.a[width + trait][place] = values[2 * width + 1 + trait];
      pairs.b[width + trait][place] = values[2 * width + 1 + traits + trait];
    }
    pairs.time[place] = values.length > time ? values[time] : 0;
  }

  private static InputException refusal(double[] values, String wanted) {
    return new InputException("the network takes " + wanted + ", not " + Arrays.toString(values));
  }
}
