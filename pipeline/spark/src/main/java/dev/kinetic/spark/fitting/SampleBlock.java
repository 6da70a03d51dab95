package dev.kinetic.spark.fitting;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Up to a batch of consecutive samples, by column.
 *
 * @param firstRow the place of its first sample in its split
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record SampleBlock(Shape shape, long firstRow, double[][] columns) implements Serializable {

  /** The table's columns that a block holds: Δt, both states, the controls and the next states. */
  static List<String> columnNames(Shape shape) {
    List<String> names = new ArrayList<>(List.of("dt"));
    names.addAll(
        shape.order() == 2
            ? shape.numbered("xa", "va", "xb", "vb", "ua", "ub", "next_va", "next_vb")
            : shape.numbered("xa", "xb", "ua", "ub", "next_xa", "next_xb"));
    return names;
  }

  public int size() {
    return columns[0].length;
  }

  /** Copies the states and time steps to a batch. */
  public void copyTo(PairBatch pairs) {
    copyTo(pairs, 0, size());
  }

  /** The same for the rows from {@code from} to {@code to}, exclusive. */
  public void copyTo(PairBatch pairs, int from, int to) {
    pairs.size = to - from;
    System.arraycopy(columns[0], from, pairs.dt, 0, pairs.size);
    for (int column = 0; column < shape.width(); column++) {
      System.arraycopy(columns[1 + column], from, pairs.a[column], 0, pairs.size);
      System.arraycopy(columns[1 + shape.width() + column], from, pairs.b[column], 0, pairs.size);
    }
  }

  /** One of the 2d columns of the exact controls (u, u*). */
  double[] control(int index) {
    return columns[1 + 2 * shape.width() + index];
  }

  /** One of the 2d columns of the next driven states (y', y*'). */
  double[] next(int index) {
    return control(2 * shape.dimension() + index);
  }
}
