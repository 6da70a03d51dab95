package dev.kinetic.core.meanfield;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A grid and its steps, with the population terms of a density at each node. */
final class NodeTerms {
  final Grid grid;
  final TimeGrid time;

  /** Runs of so many steps will be asked for again and again, so tables may keep them. */
  int stepsOfARun = 1;

  private final PopulationTerms terms;
  private final List<Inside> insides = new ArrayList<>();
  private final double[][] values;

  private record Inside(boolean isMean, Field field) {}

  NodeTerms(Grid grid, TimeGrid time, PopulationTerms terms) {
    this.grid = grid;
    this.time = time;
    this.terms = terms;
    values = new double[terms.size()][grid.nodes()];
    for (PopulationTerms.Pass pass : terms.passes()) {
      AgentFormulas formulas = pass.formulas();
      for (int index = 0; index < pass.size(); index++) {
        NodePairs pairs =
            new NodePairs(this, within(pass.range(), Field.quantity(formulas, index)));
        insides.add(new Inside(pass.isMean(), Field.of(pairs, formulas, !pass.isMean())));
      }
    }
  }

  PairBatch newBatch() {
    return terms.newBatch(new Shape(1, 1));
  }

  /** Finds the terms of a step's masses, before anything asks for a quantity of that step. */
  void find(int step, double[] masses) {
    for (int term = 0; term < values.length; term++) {
      Arrays.fill(values[term], 0);
      insides.get(term).field.addMean(step, masses, values[term]);
      if (insides.get(term).isMean) {
        Arrays.fill(values[term], DensityCost.integral(masses, values[term]));
      }
    }
  }

  /** Gives both agents of each pair the terms of the node that is nearest to them. */
  void fill(PairBatch pairs) {
    for (int term = 0; term < values.length; term++) {
      for (int i = 0; i < pairs.size; i++) {
        pairs.a[1 + term][i] = values[term][grid.nearest(pairs.a[0][i])];
        pairs.b[1 + term][i] = values[term][grid.nearest(pairs.b[0][i])];
      }
    }
  }

  /** The last node within a range stands for all up to its edge, wherever between nodes that is. */
  private NodePairs.Quantity within(double range, NodePairs.Quantity quantity) {
    double[] near = new double[PairBatch.CAPACITY];
    return pairs -> {
      double[] all = quantity.of(pairs);
      for (int i = 0; i < pairs.size; i++) {
        double cellsLeft = (range - Math.abs(pairs.a[0][i] - pairs.b[0][i])) / grid.spacing();
        near[i] = cellsLeft <= 0 ? 0 : cellsLeft < 1 ? (cellsLeft + 0.5) * all[i] : all[i];
      }
      return near;
    };
  }
}
