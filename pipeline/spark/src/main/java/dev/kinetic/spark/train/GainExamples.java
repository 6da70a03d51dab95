package dev.kinetic.spark.train;

import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.GainLaw;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.fitting.Example;
import dev.kinetic.spark.fitting.Examples;
import dev.kinetic.spark.fitting.SampleBlock;
import dev.kinetic.spark.settings.SampleSettings;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns samples into examples for a gain network.
 *
 * <p>Uniform samples in many dimensions are all far apart and fast, unlike agents near their goal
 * or in few dimensions. So each sample also gives a second example, contracted within the box and
 * with Δt uniform in its logarithm. The small equation is solved here for both.
 */
record GainExamples(IsotropicModel model, SampleSettings samples, long key)
    implements Serializable {
  List<Example> of(SampleBlock block) {
    PairBatch pairs = new PairBatch(model.shape());
    block.copyTo(pairs);
    List<Example> examples = new ArrayList<>();
    solve(pairs, examples);
    for (int row = 0; row < pairs.size; row++) {
      contract(pairs, row, Keys.child(key, block.firstRow() + row));
    }
    solve(pairs, examples);
    return examples;
  }

  /** Draws the agents towards each other, and their midpoint towards the centre of the box. */
  private void contract(PairBatch pairs, int row, long rowKey) {
    double centre = samples.box().lower() + samples.box().length() / 2;
    for (int column = 0; column < pairs.a.length; column++) {
      int quantity = column / model.shape().dimension();
      double inwards = Keys.uniform(Keys.child(rowKey, 2L * quantity + 1));
      double together = Keys.uniform(Keys.child(rowKey, 2L * quantity + 2));
      double half = (pairs.a[column][row] - pairs.b[column][row]) / 2;
      double middle = centre + inwards * (pairs.b[column][row] + half - centre);
      double shrunk = half * together * together;
      pairs.a[column][row] = Math.min(Math.max(middle + shrunk, lower()), upper());
      pairs.b[column][row] = Math.min(Math.max(middle - shrunk, lower()), upper());
    }
    Interval dt = samples.dt();
    double place = Keys.uniform(Keys.child(rowKey, 0));
    pairs.dt[row] = dt.lower() * StrictMath.pow(dt.upper() / dt.lower(), place);
  }

  private double lower() {
    return samples.box().lower();
  }

  private double upper() {
    return samples.box().upper();
  }

  private void solve(PairBatch pairs, List<Example> examples) {
    model.newDynamics().freeze(pairs);
    GainLaw.Gains gains = new GainLaw.Gains();
    Controllers.exactGains(model).newKernel().gains(pairs, gains, new GainLaw.Gains());
    PairEncoding encoding = PairEncoding.of(Learns.GAIN, model);
    double[][] inputs = Examples.inputs(encoding, pairs);
    List<String> names = encoding.outputNames();
    double[] squaredDistances = new double[pairs.size];
    Columns.squaredDistance(
        squaredDistances, pairs.a, pairs.b, model.shape().dimension(), pairs.size);
    for (int row = 0; row < pairs.size; row++) {
      double[] outputs = new double[names.size()];
      double[] lengths = new double[names.size()];
      double[] terms = new double[names.size()];
      for (int j = 0; j < outputs.length; j++) {
        String name = names.get(j);
        if (name.equals("position")) {
          outputs[j] = gains.position[row];
          lengths[j] = Math.sqrt(squaredDistances[row]);
        } else {
          outputs[j] = (name.equals("own") ? gains.own : gains.other)[row];
          lengths[j] = offTarget(name.equals("own") ? pairs.a : pairs.b, row);
        }
        terms[j] = outputs[j] * lengths[j];
      }
      // Contracted pairs have small controls, and count as much as the others.
      double size = Examples.norm(terms);
      for (int j = 0; j < lengths.length; j++) {
        lengths[j] = size > 0 ? lengths[j] / size : 0;
      }
      double strength = Examples.norm(new double[] {gains.own[row], gains.other[row]});
      examples.add(new Example(pairs.dt[row], inputs[row], outputs, lengths, 1, strength));
    }
  }

  private double offTarget(double[][] agent, int row) {
    double sum = 0;
    for (int axis = 0; axis < model.shape().dimension(); axis++) {
      // Gains act on the distance from the target, and under consensus on the state itself.
      double target = model.cost().goal(axis, 0, 0);
      double gap = agent[model.shape().drivenOffset() + axis][row] - target;
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }
}
