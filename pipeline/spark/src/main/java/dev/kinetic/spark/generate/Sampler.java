package dev.kinetic.spark.generate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.GainLaw;
import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.generate.SampleFiles.Split;
import dev.kinetic.spark.settings.SampleSettings;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.TableWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Draws and solves batches of one split. A row depends on the seed and its place in the split. */
final class Sampler {
  private final SampleSettings settings;
  private final Split split;
  private final long splitKey;
  private final Dynamics dynamics;
  private final Controller.Kernel exact;
  private final GainLaw.@Nullable Kernel gains;
  private final Gains gainsA = new Gains();
  private final Gains gainsB = new Gains();
  private final PairBatch before;
  private final PairBatch pairs;

  /** The table's columns of numbers, in order, each with the array that holds a batch of it. */
  private final Map<String, double[]> numbers = new LinkedHashMap<>();

  Sampler(SampleFiles files, Split split) {
    this.split = split;
    settings = files.settings();
    splitKey = Keys.stream(files.seed(), "samples/" + split.name());
    dynamics = files.model().newDynamics();
    exact = Controllers.exact(files.model()).newKernel();
    gains =
        files.model() instanceof IsotropicModel isotropic
            ? Controllers.exactGains(isotropic).newKernel()
            : null;
    before = new PairBatch(files.model().shape());
    pairs = new PairBatch(files.model().shape());

    numbers.put("dt", pairs.dt);
    nameState("", before);
    nameAxes("ua", pairs.controlA, 0);
    nameAxes("ub", pairs.controlB, 0);
    nameState("next_", pairs);
    if (gains != null) {
      nameGains("gain_a_", gainsA);
      nameGains("gain_b_", gainsB);
    }
  }

  List<Column> columns() {
    String[] names = numbers.keySet().toArray(String[]::new);
    return Column.list().longs("id").strings("split").doubles(names).build();
  }

  /** Writes up to a batch of rows, from the split's row {@code first} on. */
  void write(long first, int count, TableWriter table) {
    draw(first, count);
    dynamics.freeze(pairs);
    exact.control(pairs);
    if (gains != null) {
      gains.gains(pairs, gainsA, gainsB);
    }
    dynamics.advance(pairs);
    double[][] columns = numbers.values().toArray(double[][]::new);
    for (int row = 0; row < count; row++) {
      long id = split.firstId() + first + row;
      table.putLong(id).putString(split.name());
      for (double[] column : columns) {
        if (!Double.isFinite(column[row])) {
          throw new InputException(
              "the control of sample " + id + " is not finite; samples.box is probably too large");
        }
        table.putDouble(column[row]);
      }
      table.endRow();
    }
  }

  private void draw(long first, int count) {
    pairs.size = count;
    for (int row = 0; row < count; row++) {
      long key = Keys.child(splitKey, first + row);
      pairs.dt[row] = uniform(settings.dt(), key, 0);
      for (int column = 0; column < pairs.a.length; column++) {
        before.a[column][row] = uniform(settings.box(), key, 2 * column + 1);
        before.b[column][row] = uniform(settings.box(), key, 2 * column + 2);
        pairs.a[column][row] = before.a[column][row];
        pairs.b[column][row] = before.b[column][row];
      }
    }
  }

  private static double uniform(Interval range, long key, int index) {
    return range.lower() + range.length() * Keys.uniform(Keys.child(key, index));
  }

  private void nameState(String prefix, PairBatch state) {
    nameAxes(prefix + "xa", state.a, 0);
    nameAxes(prefix + "xb", state.b, 0);
    if (state.shape.order() == 2) {
      nameAxes(prefix + "va", state.a, state.shape.drivenOffset());
      nameAxes(prefix + "vb", state.b, state.shape.drivenOffset());
    }
  }

  private void nameAxes(String prefix, double[][] columns, int first) {
    for (int axis = 0; axis < pairs.shape.dimension(); axis++) {
      numbers.put(prefix + (axis + 1), columns[first + axis]);
    }
  }

  private void nameGains(String prefix, Gains of) {
    numbers.put(prefix + "position", of.position);
    numbers.put(prefix + "own", of.own);
    numbers.put(prefix + "other", of.other);
  }
}
