package dev.kinetic.spark.train;

import dev.kinetic.core.numeric.Keys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;

/**
 * One worker's minibatches for a period, shuffled afresh at each epoch. They all live in the same
 * two arrays, so off-heap memory does not wait for the garbage collector.
 */
final class Minibatches implements Iterator<DataSet> {
  /** What all workers and periods share. */
  record Plan(long key, int stepsPerEpoch, int batchSize, int inputs, int rowLength)
      implements Serializable {}

  private final List<float[]> blocks = new ArrayList<>();
  private final Plan plan;
  private final int endStep;
  private final long key;
  private final DataSet batch;
  private final float[] columns;

  /** Each row's block in the high half, and its offset there in the low half. */
  private final long[] order;

  private int step;

  Minibatches(Iterator<float[]> rows, Plan plan, int firstEpoch, int epochs) {
    Natives.configure();
    rows.forEachRemaining(blocks::add);
    this.plan = plan;
    step = firstEpoch * plan.stepsPerEpoch();
    endStep = step + epochs * plan.stepsPerEpoch();
    key = Keys.child(plan.key(), TaskContext.getPartitionId());
    order = new long[blocks.stream().mapToInt(block -> block.length / plan.rowLength()).sum()];
    long n = plan.batchSize();
    columns = new float[plan.batchSize() * plan.rowLength()];
    batch =
        new DataSet(
            Nd4j.createUninitializedDetached(DataType.FLOAT, 'f', n, plan.inputs()),
            Nd4j.createUninitializedDetached(
                DataType.FLOAT, 'f', n, plan.rowLength() - plan.inputs()));
  }

  @Override
  public boolean hasNext() {
    return step < endStep;
  }

  @Override
  public DataSet next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    TaskContext.get().killTaskIfInterrupted();
    int inEpoch = step % plan.stepsPerEpoch();
    if (inEpoch == 0) {
      shuffle(Keys.child(key, step / plan.stepsPerEpoch()));
    }
    step++;
    int n = plan.batchSize();
    int length = plan.rowLength();
    for (int i = 0; i < n; i++) {
      long place = order[inEpoch * n + i];
      float[] block = blocks.get((int) (place >>> 32));
      for (int column = 0; column < length; column++) {
        columns[column * n + i] = block[(int) place + column];
      }
    }
    int features = plan.inputs() * n;
    Natives.buffer(batch.getFeatures()).put(columns, 0, features);
    Natives.buffer(batch.getLabels()).put(columns, features, columns.length - features);
    return batch;
  }

  /** The inside-out Fisher-Yates shuffle, which depends on the key alone. */
  private void shuffle(long epochKey) {
    int count = 0;
    for (int block = 0; block < blocks.size(); block++) {
      for (int offset = 0; offset < blocks.get(block).length; offset += plan.rowLength()) {
        int other = (int) (Keys.uniform(Keys.child(epochKey, count)) * (count + 1));
        order[count++] = order[other];
        order[other] = ((long) block << 32) | offset;
      }
    }
  }
}
