package dev.kinetic.spark.simulate;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.Sampling.Histogram;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.Pilot;
import dev.kinetic.spark.settings.SimulationSettings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * Chooses the histograms from the domain, the initial population and the target, so that all
 * simulations of a scenario share their bins. Where those do not tell how far the agents will go, a
 * small pilot run does.
 */
final class AutoSampling {
  private static final int FRAMES = 50;

  /** The agents of the sample that it wants. */
  static final int SAMPLE = 8192;

  private static final int PILOT_AGENTS = 512;

  private final Problem problem;
  private final Shape shape;
  private final List<DoubleSummaryStatistics> columns;
  private final AgentSample agents;
  private double topSpeed;

  /** For how long the sampled velocities may carry agents beyond the sampled positions. */
  private double reach;

  private AutoSampling(Problem problem, AgentSample agents, double horizon) {
    this.problem = problem;
    shape = problem.shape();
    reach = horizon;
    columns = Stream.generate(DoubleSummaryStatistics::new).limit(shape.width()).toList();
    this.agents = agents;
    List<AgentSample.Agent> seen = agents.toShow(SAMPLE);
    seen.forEach(agent -> include(agent.row()));
    double[] atTarget = seen.get(0).row().clone();
    List<Double> target = problem.model().cost().target();
    for (int axis = 0; axis < target.size(); axis++) {
      atTarget[shape.drivenOffset() + axis] = target.get(axis);
    }
    include(atTarget);
  }

  static Sampling choose(
      Problem problem, Controller controller, AgentSample agents, SimulationSettings settings) {
    int steps = settings.time().steps();
    int period = (steps - 1) / FRAMES + 1;
    AutoSampling sample = new AutoSampling(problem, agents, settings.time().at(steps));
    SimulationSettings.Density density = settings.density();
    if (density.range().isEmpty() && needsPilot(problem)) {
      sample.followPilot(
          new Pilot(problem, controller, settings.time(), settings.allPartners()), period);
    }
    Shape shape = problem.shape();
    List<Histogram> histograms = new ArrayList<>();
    for (int column = 0; column < shape.width(); column++) {
      if (column % shape.dimension() < Sampling.MAX_AXES) {
        Interval range = density.range().orElse(sample.range(column));
        histograms.add(new Histogram(column, range, density.bins()));
      }
    }
    if (shape.order() == 2) {
      double top =
          density
              .range()
              .map(range -> Math.max(-range.lower(), range.upper()) * Math.sqrt(shape.dimension()))
              .orElse(sample.topSpeed);
      Interval speeds = new Interval(0, rounded(0, top).upper());
      histograms.add(new Histogram(Histogram.SPEED, speeds, density.bins()));
    }
    List<Integer> tracked =
        sample.agents.toShow(Sampling.TRACKED).stream().map(AgentSample.Agent::id).toList();
    return new Sampling(histograms, density.every().orElse(period), period, tracked);
  }

  private static boolean needsPilot(Problem problem) {
    Objective cost = problem.objective();
    return problem.hasNoise()
        || problem.force().size() > 0
        || !cost.hasGoal()
        || cost.movesTarget()
        || cost.terminal().size() > 0;
  }

  private void followPilot(Pilot pilot, int period) {
    int count = pilot.allPartners() ? PILOT_AGENTS / 4 : PILOT_AGENTS;
    if (pilot.run(agents.draw(count, 0), period, (step, rows) -> include(rows))) {
      reach = 0;
    }
  }

  private void include(double[] rows) {
    for (int at = 0; at < rows.length; at += shape.rowWidth()) {
      double squaredSpeed = 0;
      for (int column = 0; column < shape.width(); column++) {
        // A pilot's state may have overflowed in its latest step.
        double value = Double.isFinite(rows[at + column]) ? rows[at + column] : 0;
        columns.get(column).accept(value);
        squaredSpeed += column < shape.drivenOffset() ? 0 : value * value;
      }
      topSpeed = Math.max(topSpeed, Math.sqrt(squaredSpeed));
    }
  }

  private Interval range(int column) {
    if (column < problem.domain().axes().size()) {
      return problem.domain().axes().get(column).range();
    }
    double lower = columns.get(column).getMin();
    double upper = columns.get(column).getMax();
    if (shape.order() == 1 && lower >= -1 && upper <= 1) {
      return new Interval(-1, 1);
    }
    if (column < shape.drivenOffset()) {
      DoubleSummaryStatistics velocity = columns.get(column + shape.dimension());
      lower += reach * Math.min(0, velocity.getMin());
      upper += reach * Math.max(0, velocity.getMax());
    }
    return rounded(lower, upper);
  }

  /** Widens a range to round ends. One that is next to a point gets some room. */
  private static Interval rounded(double lower, double upper) {
    double room = upper - lower > 1e-9 * Math.abs(upper) ? 0 : Math.max(1, Math.abs(upper) / 10);
    BigDecimal from = finite(lower - room);
    BigDecimal to = finite(upper + room);
    BigDecimal half = to.subtract(from).divide(BigDecimal.valueOf(2));
    int decimals = half.scale() - half.precision() + 1;
    return new Interval(
        from.setScale(decimals, RoundingMode.FLOOR).doubleValue(),
        to.setScale(decimals, RoundingMode.CEILING).doubleValue());
  }

  /** A population beyond this is refused at its first step. */
  private static BigDecimal finite(double value) {
    return BigDecimal.valueOf(Math.max(-1e150, Math.min(1e150, value)));
  }
}
