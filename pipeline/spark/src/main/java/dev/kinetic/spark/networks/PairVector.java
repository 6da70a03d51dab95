package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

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

  /** Appends to each row the control of its pair, whose vector is the field at {@code column}. */
  public Iterator<Row> control(Iterator<Row> rows, int column, Controller controller) {
    PairStepper stepper = new PairStepper(problem, controller);
    PairBatch pairs = new PairBatch(problem.shape());
    return Stream.iterate(rows, Iterator::hasNext, rest -> rest)
        .flatMap(rest -> controlBatch(rest, column, stepper, pairs).stream())
        .iterator();
  }

  /** A row's vector, which is empty for a null. */
  static double[] valuesIn(Row row, int column) {
    return row.isNullAt(column) ? new double[0] : row.<Vector>getAs(column).toArray();
  }

  /** The row, followed by its control as a vector. */
  static Row with(Row row, double[] control) {
    Object[] fields = new Object[row.size() + 1];
    Arrays.setAll(fields, field -> field < row.size() ? row.get(field) : Vectors.dense(control));
    return RowFactory.create(fields);
  }

  private List<Row> controlBatch(
      Iterator<Row> rows, int column, PairStepper stepper, PairBatch pairs) {
    List<Row> batch = new ArrayList<>();
    for (pairs.size = 0; pairs.size < PairBatch.CAPACITY && rows.hasNext(); pairs.size++) {
      batch.add(rows.next());
      put(valuesIn(batch.get(pairs.size), column), pairs, pairs.size);
    }
    stepper.control(pairs);
    for (int place = 0; place < pairs.size; place++) {
      double[] control = new double[2 * pairs.shape.dimension()];
      PairStates.getControl(pairs, place, control);
      batch.set(place, with(batch.get(place), control));
    }
    return batch;
  }

  /** Makes a vector the pair at a place of the batch. */
  private void put(double[] values, PairBatch pairs, int place) {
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
