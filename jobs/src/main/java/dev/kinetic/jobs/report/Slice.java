package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A function of an agent, such as its control, over a grid in two of its columns at one time.
 *
 * @param values for each of the function's components, the cells row by row from the bottom left
 */
record Slice(double time, Window across, Window up, List<List<Double>> values) {

  /**
   * The agent that is moved over a grid.
   *
   * @param row gives the columns that the grid does not, and then the terms
   * @param toPartner where its partner stands from it, so that their distance is the same all over
   * @param dt the time step that a controller sees
   */
  @SuppressWarnings("ArrayRecordComponent") // The arrays are only read.
  record Probe(Shape shape, PopulationTerms terms, double[] row, double[] toPartner, double dt) {

    /** The function gives a column for each component, and may overwrite them in its next call. */
    Slice slice(double time, Window across, Window up, Function<PairBatch, double[][]> function) {
      Slice slice = new Slice(time, across, up, new ArrayList<>());
      PairBatch pairs = terms.newBatch(shape);
      int cells = across.cells() * up.cells();
      for (int first = 0; first < cells; first += PairBatch.CAPACITY) {
        pairs.size = Math.min(PairBatch.CAPACITY, cells - first);
        for (int i = 0; i < pairs.size; i++) {
          place(pairs, i, slice, first + i);
        }
        slice.append(function.apply(pairs), pairs.size);
      }
      return slice;
    }

    private void place(PairBatch pairs, int i, Slice slice, int cell) {
      pairs.time[i] = slice.time;
      pairs.dt[i] = dt;
      for (int column = 0; column < row.length; column++) {
        pairs.a[column][i] = row[column];
      }
      set(pairs, i, slice.across, cell % slice.across.cells());
      set(pairs, i, slice.up, cell / slice.across.cells());
      for (int column = 0; column < row.length; column++) {
        pairs.b[column][i] =
            pairs.a[column][i] + (column < toPartner.length ? toPartner[column] : 0);
      }
    }

    /** A window's column is x or v, and then the number of its axis. */
    private void set(PairBatch pairs, int i, Window window, int cell) {
      String name = window.column();
      if (name.equals(Window.TIME)) {
        pairs.time[i] = window.centre(cell);
      } else {
        int axis = name.charAt(1) - '1';
        pairs.a[name.charAt(0) == 'x' ? axis : shape.dimension() + axis][i] = window.centre(cell);
      }
    }
  }

  private void append(double[][] components, int count) {
    for (int component = 0; component < components.length; component++) {
      if (values.size() == component) {
        values.add(new ArrayList<>());
      }
      for (int i = 0; i < count; i++) {
        values.get(component).add(Resolution.round(components[component][i], 4));
      }
    }
  }
}
