package dev.kinetic.core.sample;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Reads a population from end to end, and keeps a reservoir of each group. Every agent of a group
 * has the same chance, wherever it stands. Agents are of one group if they have the same traits,
 * and the control acts on all or none of them at the start.
 */
final class GroupScan {
  private static final int MOST_GROUPS = 16;
  private static final int NUMBERS_PER_READ = 1 << 21;

  /** What tells groups apart beside the actuation. The first that gives few enough is taken. */
  private enum Traits {
    VALUES,
    WHETHER_DEFAULT,
    NONE
  }

  private final Shape shape;
  private final Traits traits;
  private final int most;
  private final long key;

  /** A law's agents come in random order, so its first ones will do. */
  private final boolean isDrawn;

  private final boolean readsActuation;
  private final double[] defaults;
  private final PairBatch pairs;
  private final AgentFormulas.Evaluator actuation;
  private final double[] strengths = new double[PairBatch.CAPACITY];
  private final List<Reservoir> reservoirs = new ArrayList<>();

  private GroupScan(Problem problem, Traits traits, int most, long key, boolean isDrawn) {
    this.isDrawn = isDrawn;
    this.traits = traits;
    this.most = most;
    this.key = key;
    shape = problem.shape();
    defaults = problem.traitDefaults().values().stream().mapToDouble(Double::doubleValue).toArray();
    pairs = new PairBatch(shape);
    readsActuation = isToldByActuation(problem);
    actuation = problem.actuation().newEvaluator();
  }

  /** Whether agents of this problem can be of several groups. */
  static boolean hasGroups(Problem problem) {
    return !problem.shape().traits().isEmpty() || isToldByActuation(problem);
  }

  /** An actuation that sees the population is not known while the agents are read one by one. */
  private static boolean isToldByActuation(Problem problem) {
    return problem.actuation().size() > 0 && problem.actuation().populationTerms().isEmpty();
  }

  /** The groups, the rarest first. Together they keep at most twice {@code most} agents. */
  static List<Group> of(Problem problem, Population population, int most, long key) {
    return Arrays.stream(Traits.values())
        .flatMap(
            traits ->
                new GroupScan(problem, traits, most, key, population instanceof DrawnPopulation)
                    .scan(problem.domain().admit(population)).stream())
        .findFirst()
        .orElseThrow();
  }

  private Optional<List<Group>> scan(Population population) {
    int width = shape.rowWidth();
    int size = population.size();
    int perRead = Math.min(size, Math.max(1, NUMBERS_PER_READ / width));
    double[] rows = new double[perRead * width];
    for (long first = 0; first < size; first += perRead) {
      int count = (int) Math.min(perRead, size - first);
      population.read((int) first, count, rows);
      for (int row = 0; row < count; row++) {
        if (row % PairBatch.CAPACITY == 0) {
          findStrengths(rows, row, Math.min(PairBatch.CAPACITY, count - row));
        }
        Reservoir group = reservoirOf(kindOf(rows, row));
        if (reservoirs.size() > MOST_GROUPS) {
          return Optional.empty();
        }
        group.offer((int) first + row, rows, row, capacity());
      }
    }
    return Optional.of(
        reservoirs.stream()
            .sorted(
                Comparator.<Reservoir>comparingInt(one -> one.seen).thenComparing(one -> one.kind))
            .map(one -> one.group(size, capacity()))
            .toList());
  }

  private int capacity() {
    return (int) Math.max(1, Math.min(most, 2L * most / reservoirs.size()));
  }

  /** Each agent is its own partner here, so that its neighbours in the file play no part. */
  private void findStrengths(double[] rows, int from, int n) {
    if (!readsActuation) {
      return;
    }
    pairs.size = n;
    for (int column = 0; column < pairs.a.length; column++) {
      for (int lane = 0; lane < n; lane++) {
        pairs.a[column][lane] = rows[(from + lane) * pairs.a.length + column];
      }
      System.arraycopy(pairs.a[column], 0, pairs.b[column], 0, n);
    }
    try {
      actuation.evaluate(pairs);
    } catch (InputException notFiniteAtNoDistance) {
      // The values are there all the same, and one that is not finite counts as acting.
    }
    System.arraycopy(actuation.columns[0], 0, strengths, 0, n);
  }

  private long kindOf(double[] rows, int row) {
    long kind = strengths[row % PairBatch.CAPACITY] == 0 ? 0 : 1;
    for (int trait = 0; traits != Traits.NONE && trait < defaults.length; trait++) {
      double value = rows[row * shape.rowWidth() + shape.width() + trait] + 0.0;
      long isDefault = value == defaults[trait] ? 1 : 0;
      kind = Keys.child(kind, traits == Traits.VALUES ? Double.doubleToLongBits(value) : isDefault);
    }
    return kind;
  }

  private Reservoir reservoirOf(long kind) {
    for (int index = 0; index < reservoirs.size(); index++) {
      if (reservoirs.get(index).kind == kind) {
        return reservoirs.get(index);
      }
    }
    reservoirs.add(new Reservoir(kind));
    return reservoirs.get(reservoirs.size() - 1);
  }

  /** The first places of a random order of all that it has seen, so it may be cut shorter. */
  private final class Reservoir {
    final long kind;
    int seen;
    private int[] ids = {};
    private double[] kept = {};

    Reservoir(long kind) {
      this.kind = kind;
    }

    void offer(int id, double[] rows, int row, int capacity) {
      int width = shape.rowWidth();
      int place = isDrawn ? seen : (int) (Keys.uniform(Keys.child(key, id)) * (seen + 1.0));
      if (ids.length > capacity || (seen == ids.length && seen < capacity)) {
        resize((int) Math.min(capacity, 16 + 4L * seen));
      }
      if (seen < capacity) {
        ids[seen] = ids[place];
        System.arraycopy(kept, place * width, kept, seen * width, width);
      }
      if (place < capacity) {
        ids[place] = id;
        System.arraycopy(rows, row * width, kept, place * width, width);
      }
      seen++;
    }

    Group group(int population, int capacity) {
      resize(Math.min(seen, capacity));
      return new Group((double) seen / population, ids, kept);
    }

    private void resize(int size) {
      if (size != ids.length) {
        ids = Arrays.copyOf(ids, size);
        kept = Arrays.copyOf(kept, size * shape.rowWidth());
      }
    }
  }
}
