package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The whole rows of a population's first agents, which are those of its {@link Tracks}. */
record Sample(List<double[]> rows) {
  static Sample of(Population population, int most) {
    int width = population.shape().rowWidth();
    int count = Math.min(most, population.size());
    double[] all = new double[count * width];
    population.read(0, count, all);
    return new Sample(
        IntStream.range(0, count)
            .mapToObj(agent -> Arrays.copyOfRange(all, agent * width, (agent + 1) * width))
            .toList());
  }

  Sample first(int count) {
    return new Sample(rows.subList(0, Math.min(count, rows.size())));
  }

  /** Where the second agent stands from the first: a typical offset of a partner. */
  double[] toPartner() {
    double[] offset = new double[rows.get(0).length];
    Arrays.setAll(offset, column -> rows.get(1)[column] - rows.get(0)[column]);
    return offset;
  }

  List<Integer> everyone() {
    return IntStream.range(0, rows.size()).boxed().toList();
  }

  /** The agents on which the control acts at the start, or all if it acts on none yet. */
  List<Integer> steered(Problem problem) {
    if (problem.actuation().size() == 0) {
      return everyone();
    }
    PairBatch pairs = new PairBatch(problem.shape());
    pairs.size = rows.size();
    for (int agent = 0; agent < rows.size(); agent++) {
      for (int column = 0; column < pairs.a.length; column++) {
        pairs.a[column][agent] = rows.get(agent)[column];
        pairs.b[column][agent] = rows.get((agent + 1) % rows.size())[column];
      }
    }
    AgentFormulas.Evaluator actuation = problem.actuation().newEvaluator();
    actuation.evaluate(pairs);
    List<Integer> steered =
        everyone().stream().filter(agent -> actuation.column(0)[agent] != 0).toList();
    return steered.isEmpty() ? everyone() : steered;
  }

  /** The median of each column over some agents. */
  double[] typicalRow(List<Integer> agents) {
    double[] row = new double[rows.get(0).length];
    Arrays.setAll(
        row, column -> median(agents.stream().map(one -> rows.get(one)[column]).toList()));
    return row;
  }

  /** One of the values, so that a trait which names a species keeps its meaning. */
  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
