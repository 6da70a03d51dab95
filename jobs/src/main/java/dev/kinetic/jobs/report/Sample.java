package dev.kinetic.jobs.report;

import dev.kinetic.core.adjoint.CloudFormulas;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The whole rows of a few agents at the start, among whom is every group of the population. */
record Sample(List<double[]> rows) {
  static Sample of(Problem problem, Population population, int most) {
    AgentSample sample = AgentSample.of(problem, population, most, 0);
    return new Sample(sample.toShow(most).stream().map(AgentSample.Agent::row).toList());
  }

  /**
   * The agents of some tracks in one frame. In the columns that those do not hold, they stand about
   * a row as this sample stands about its median.
   */
  Sample along(Tracks tracks, int frame, Shape shape, double[] centre) {
    double[] typical = typicalRow(everyone());
    List<double[]> tracked = new ArrayList<>();
    for (int agent = 0; agent < tracks.frames("x1").get(frame).size(); agent++) {
      double[] own = rows.get(agent % rows.size());
      tracked.add(
          IntStream.range(0, own.length)
              .mapToDouble(at -> centre[at] + (own[at] - typical[at]))
              .toArray());
    }
    Map<String, List<Double>> known = new HashMap<>(tracks.traits());
    tracks.columns().forEach((name, frames) -> known.put(name, frames.get(frame)));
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
    double[] actuation =
        new CloudFormulas(problem, problem.actuation(), rows.size()).evaluate(columns(), 0)[0];
    List<Integer> steered = everyone().stream().filter(agent -> actuation[agent] != 0).toList();
    return steered.isEmpty() ? everyone() : steered;
  }

  /** By column of a row, and then by agent. */
  double[][] columns() {
    return Columns.transposed(rows, rows.get(0).length);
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
