package dev.kinetic.core.step;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The cell list against a loop over all pairs. */
class NeighboursTest {
  @Property(tries = 300, seed = "20")
  void findsThePairsOfThePlainLoop(@ForAll long seed) {
    Random random = new Random(seed);
    int d = new int[] {1, 2, 2, 3, 3, 4, 12}[random.nextInt(7)];
    int n = 1 + random.nextInt(300);
    double unit = Math.pow(10, random.nextInt(13) - 6);
    List<Domain.Axis> axes = new ArrayList<>();
    double[][] rows = new double[d][n];
    for (double[] x : rows) {
      double lower = unit * random.nextGaussian() * 10;
      double length = unit * Math.pow(10, 2 * random.nextDouble());
      // A box may be nearly empty, with the agents around its ends.
      double box = random.nextInt(4) == 0 ? 1e5 * length : length;
      Domain.Axis axis =
          new Domain.Axis(
              new Interval(lower, lower + box),
              List.of(Domain.Boundary.values()).get(random.nextInt(3)));
      axes.add(axis);
      Arrays.setAll(x, i -> axis.confine(lower + length * (random.nextDouble() - 0.5)));
      x[0] = axis.confine(random.nextBoolean() ? x[0] : unit * 1e30);
    }
    Domain domain = random.nextInt(5) == 0 ? Domain.UNBOUNDED : new Domain(axes);
    double range = unit * Math.pow(10, 2.5 * random.nextDouble() - 0.5);
    CellList cells = new CellList(domain, d);
    cells.sort(rows, n, random.nextBoolean() ? range : 2 * range);

    assertThat(found(cells, rows, range)).isEqualTo(plain(domain, rows, range));
    assertThat(cells.starts.length).isLessThan(10 * Math.max(n, 64));
  }

  @Test
  void anAgentAtTheRangeItselfIsNoNeighbour() {
    double[][] rows = {{0, 3, 0}, {0, 4, Math.nextDown(-5.0) + 1e-14}};
    CellList cells = new CellList(Domain.UNBOUNDED, 2);
    cells.sort(rows, 3, 5);
    assertThat(found(cells, rows, 5)).containsExactly(2L, 6L);
  }

  @Test
  void aFarOutlierLeavesALongCorridorItsCells() {
    int n = 20_000;
    Random random = new Random(1);
    double[][] rows = {random.doubles(n, 0, 2).toArray(), random.doubles(n, 0, 4000).toArray()};
    rows[0][0] = rows[1][0] = 1e100;
    CellList cells = new CellList(Domain.UNBOUNDED, 2);
    cells.sort(rows, n, 1);
    assertThat(cells.axes[0].column()).isEqualTo(1);
    assertThat(cells.axes[0].cells()).isGreaterThan(3900 * CellList.SLICES);
  }

  /** Each pair as own·n + other, in order. */
  private static List<Long> found(CellList cells, double[][] rows, double range) {
    int n = rows[0].length;
    AgentGroup group =
        new AgentGroup(new Shape(1, rows.length), cells.domain, PopulationTerms.NONE);
    System.arraycopy(rows, 0, group.columns, 0, rows.length);
    group.size = n;
    Neighbours neighbours = new Neighbours(group, cells, range);

    double[] ids = IntStream.range(0, n).asDoubleStream().toArray();
    double[][] sides = new double[2][PairBatch.CAPACITY];
    List<Long> pairs = new ArrayList<>();
    for (int third = 0; third < 3; third++) {
      neighbours.begin(third * n / 3, (third + 1) * n / 3, 0, 1);
      for (int batch = 0; neighbours.has(batch); batch++) {
        int size = neighbours.load(batch).size;
        neighbours.gather(0, ids, sides[0]);
        neighbours.gather(1, ids, sides[1]);
        for (int lane = 0; lane < size; lane++) {
          pairs.add((long) (sides[0][lane] * n + sides[1][lane]));
        }
      }
    }
    Collections.sort(pairs);
    return pairs;
  }

  private static List<Long> plain(Domain domain, double[][] rows, double range) {
    int n = rows[0].length;
    List<Long> pairs = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double squared = 0;
        for (int axis = 0; axis < rows.length; axis++) {
          double gap = Math.abs(rows[axis][i] - rows[axis][j]);
          if (domain.isPeriodic(axis)) {
            gap = Math.min(gap, domain.axes().get(axis).range().length() - gap);
          }
          squared += gap * gap;
        }
        if (i != j && Math.sqrt(squared) < range) {
          pairs.add((long) i * n + j);
        }
      }
    }
    return pairs;
  }
}
