package dev.kinetic.spark.calibrate;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredRecording;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.TaskCompletionListener;

/** Streams one part of a stored recording, a frame at a time. */
final class FrameReader implements Iterator<Frame> {
  private static final int TIME = 0;
  private static final int ID = 1;
  private static final int FIRST_NUMBER = 2;

  private final TableReader table;
  private final int width;
  private final boolean hasTextIds;

  /** The row, dt and the rates of the agents of one frame so far. */
  private final double[][] numbers;

  private boolean hasRow;

  private FrameReader(TableReader table, Shape shape, boolean hasTextIds) {
    this.table = table;
    this.hasTextIds = hasTextIds;
    width = shape.rowWidth();
    numbers = new double[width + 1 + shape.dimension()][64];
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> table.close());
    hasRow = table.next();
  }

  /** All frames, with a partition for each part. */
  static JavaRDD<Frame> of(StageContext context, StoredRecording recording, Shape shape) {
    Storage storage = context.storage();
    boolean hasTextIds = recording.hasTextIds();
    return context
        .javaSpark()
        .parallelize(recording.parts(), recording.parts().size())
        .flatMap(part -> new FrameReader(Tables.read(storage, part), shape, hasTextIds));
  }

  @Override
  public boolean hasNext() {
    return hasRow;
  }

  @Override
  public Frame next() {
    double time = table.getDouble(TIME);
    List<String> ids = new ArrayList<>();
    for (; hasRow && table.getDouble(TIME) == time; hasRow = table.next()) {
      int agent = ids.size();
      if (agent == numbers[0].length) {
        Arrays.setAll(numbers, column -> Arrays.copyOf(numbers[column], 2 * agent));
      }
      for (int column = 0; column < numbers.length; column++) {
        numbers[column][agent] = table.getDouble(FIRST_NUMBER + column);
      }
      ids.add(hasTextIds ? table.getString(ID) : Long.toString(table.getLong(ID)));
    }
    int n = ids.size();
    double dt =
        Arrays.stream(numbers[width], 0, n).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    return new Frame(
        time,
        dt,
        ids.toArray(String[]::new),
        copy(0, width, n),
        copy(width + 1, numbers.length, n));
  }

  private double[][] copy(int from, int to, int agents) {
    return Arrays.stream(numbers, from, to)
        .map(column -> Arrays.copyOf(column, agents))
        .toArray(double[][]::new);
  }
}
