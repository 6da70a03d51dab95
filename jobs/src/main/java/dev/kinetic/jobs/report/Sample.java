package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole rows of a few agents at the start, among whom is every group of the population. */
record Sample(List<double[]> rows) {
  static Sample of(Problem problem, Population population, int most) {
    AgentSample sample = AgentSample.of(problem, population, most, 0);
    return new Sample(sample.toShow(most).stream().map(AgentSample.Agent::row).toList());
  }

  /** The agents of some tracks at their start. What those do not hold is this sample's median. */
  Sample along(Tracks tracks, Shape shape) {
    double[] typical = typicalRow(everyone());
    List<double[]> tracked =
        Stream.generate(typical::clone).limit(tracks.frames("x1").get(0).size()).toList();
    Map<String, List<Double>> known = new HashMap<>(tracks.traits());
    tracks.columns().forEach((name, frames) -> known.put(name, frames.get(0)));
    known.forEach(
        (name, values) -> {
          for (int agent = 0; agent < values.size(); agent++) {
            tracked.get(agent)[shape.rowNames().indexOf(name)] = values.get(agent);
          }
        });
    return new Sample(tracked);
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
