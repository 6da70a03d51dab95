package dev.kinetic.core.stored;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.GroupControl;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.WholeGroup;
import java.util.Arrays;
import java.util.Locale;

/**
 * The control of every agent of one population, at one time. Means and neighbours are those of
 * these very agents, and a law for pairs is averaged over all of an agent's partners. For use by
 * one thread.
 */
public final class PopulationControl {
  /** The most agents where each must meet all others. */
  private static final int MOST_AGENTS_THAT_ALL_MEET = 20_000;

  private final Problem problem;
  private final PopulationTerms terms;
  private final boolean isForPairs;
  private final Controller.Kernel kernel;

  public PopulationControl(Problem problem, Controller controller) {
    this.problem = problem;
    kernel = controller.newKernel();
    isForPairs = kernel.seesPartner();
    terms =
        controller
            .populationTerms()
            .and(isForPairs ? problem.populationTerms() : PopulationTerms.NONE);
  }

  /**
   * Gives a column for each axis. A control is cut to the limit, and is 0 where it cannot act.
   *
   * @param dt the time step, which only a law for pairs reads
   * @param columns those of a row, each with a value for each agent
   */
  public double[][] at(double time, double dt, double[][] columns) {
    double[][] rows = checked(time, dt, columns);
    int agents = rows[0].length;
    double[][] u = new double[problem.shape().dimension()][agents];
    if (agents == 0) {
      return u;
    }
    WholeGroup group =
        new WholeGroup(problem, terms.and(problem.actuation().populationTerms()), agents);
    Ring meetings = new Ring(group);
    group.findTerms(rows, time);
    meetings.begin(0, agents, time, dt);
    new GroupControl(problem.model(), kernel, meetings, new Step(problem, meetings, agents))
        .find(u);
    return u;
  }

  /** The columns, with periodic coordinates wrapped into their range. */
  private double[][] checked(double time, double dt, double[][] columns) {
    if (!(Double.isFinite(time) && dt > 0 && Double.isFinite(dt))) {
      throw new InputException(
          "the time must be finite and dt positive, not " + time + " and " + dt);
    }
    double[][] rows = columns.clone();
    for (int column = 0; column < rows.length; column++) {
      double[] values = columns[column];
      for (int agent = 0; agent < values.length; agent++) {
        if (!Double.isFinite(values[agent])) {
          String name = problem.shape().rowNames().get(column);
          throw new InputException("agent " + agent + " has " + name + " = " + values[agent]);
        }
      }
      if (problem.domain().isPeriodic(column)) {
        rows[column] =
            Arrays.stream(values).map(problem.domain().axes().get(column)::confine).toArray();
      }
    }
    requireCount(rows[0].length);
    return rows;
  }

  private void requireCount(int agents) {
    if (isForPairs && agents == 1) {
      throw new InputException("a law for pairs needs at least two agents");
    }
    boolean allMeet = isForPairs || terms.ranges().contains(Double.POSITIVE_INFINITY);
    if (allMeet && agents > MOST_AGENTS_THAT_ALL_MEET) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "under this controller each of the %,d agents meets all others, and the limit for that is %,d; give fewer, or take a law that needs only means, or neighbours within a range",
              agents,
              MOST_AGENTS_THAT_ALL_MEET));
    }
  }
}
