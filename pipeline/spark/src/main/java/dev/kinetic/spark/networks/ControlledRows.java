package dev.kinetic.spark.networks;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Rows that hold a pair each, with that pair's control appended. It works a batch at a time. */
public final class ControlledRows implements Iterator<Row> {
  private final Iterator<Row> source;
  private final int column;
  private final PairVector input;
  private final PairStepper stepper;
  private final PairBatch pairs;
  private final List<Row> batch = new ArrayList<>();
  private int given;

  /** The field at {@code column} is the input vector. */
  public ControlledRows(Iterator<Row> source, int column, PairVector input, Controller controller) {
    this.source = source;
    this.column = column;
    this.input = input;
    stepper = new PairStepper(input.problem(), controller);
    pairs = new PairBatch(input.problem().shape());
  }

  @Override
  public boolean hasNext() {
    return given < batch.size() || source.hasNext();
  }

  @Override
  public Row next() {
    if (given == batch.size()) {
      controlNextBatch();
    }
    Row row = batch.get(given);
    double[] control = new double[2 * pairs.shape.dimension()];
    PairStates.getControl(pairs, given++, control);
    return with(row, control);
  }

  /** The row, followed by its control as a vector. */
  static Row with(Row row, double[] control) {
    Object[] fields = new Object[row.size() + 1];
    Arrays.setAll(fields, field -> field < row.size() ? row.get(field) : Vectors.dense(control));
    return RowFactory.create(fields);
  }

  private void controlNextBatch() {
    batch.clear();
    given = 0;
    do {
      Row row = source.next();
      double[] values = row.isNullAt(column) ? new double[0] : row.<Vector>getAs(column).toArray();
      input.put(values, pairs, batch.size());
      batch.add(row);
    } while (batch.size() < PairBatch.CAPACITY && source.hasNext());
    pairs.size = batch.size();
    stepper.control(pairs);
  }
}
