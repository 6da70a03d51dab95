package dev.kinetic.core.pairing;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.step.Neighbours;
import dev.kinetic.core.step.TermFinder;
import java.util.Arrays;
import java.util.List;

/** One thread's share in the means phase of an {@link Island}: it finds terms for some places. */
final class MeansPhase {
  private final Island island;
  private final List<PopulationTerms.Pass> passes;
  private final int rowWidth;
  private final TermFinder finder;
  private final AllOthers allOthers;
  private final Neighbours neighbours;

  /** By pass, side and column, whether the pass reads it. */
  private final boolean[][][] reads;

  MeansPhase(SimulationPlan plan, Island island, AllOthers allOthers) {
    this.island = island;
    this.allOthers = allOthers;
    passes = plan.terms().passes();
    rowWidth = plan.model().shape().rowWidth();
    finder = new TermFinder(plan.problem(), plan.terms());
    neighbours = new Neighbours(plan.newBatch());
    reads = passes.stream().map(this::columnsRead).toArray(boolean[][][]::new);
  }

  /** Adds these places to the sums of a pass of means, or fills their columns of any other pass. */
  void find(int index, int from, int to, double time, double[] sums) {
    boolean[][] needed = reads[index];
    PopulationTerms.Pass pass = passes.get(index);
    double[][] tile = allOthers.tile.columns;
    int first = rowWidth + pass.first();
    if (pass.isMean()) {
      Lanes own = allOthers.own.set(from, to);
      for (int column = 0; column < first; column++) {
        if (needed[0][column]) {
          island.read(own, column, tile[column]);
        }
      }
      finder.addSums(index, tile, 0, to - from, time, sums);
    } else if (Island.isRanged(pass)) {
      for (int column = first; column < first + pass.size(); column++) {
        Arrays.fill(island.columns[column], from, to, 0);
      }
      neighbours.loadOnly(column -> needed[0][column], column -> needed[1][column]);
      neighbours.begin(island.cells, pass.range(), island.columns, time, 0);
      neighbours.restrict(from, to);
      finder.addOthers(index, neighbours, island.columns);
    } else {
      allOthers.begin(from, to, time, 0);
      Accumulate.clear(Arrays.copyOfRange(tile, first, first + pass.size()), to - from);
      finder.addOthers(index, allOthers, tile);
      for (int column = first; column < first + pass.size(); column++) {
        allOthers.own.write(tile[column], island.columns[column]);
      }
    }
  }

  private boolean[][] columnsRead(PopulationTerms.Pass pass) {
    AgentFormulas formulas = pass.formulas();
    boolean[][] read = new boolean[2][island.columns.length];
    for (int side = 0; side < 2; side++) {
      for (int column = 0; column < rowWidth + pass.first(); column++) {
        read[side][column] =
            column < rowWidth
                ? formulas.reads(side, column)
                : !formulas.populationTerms().isEmpty();
      }
    }
    return read;
  }
}
