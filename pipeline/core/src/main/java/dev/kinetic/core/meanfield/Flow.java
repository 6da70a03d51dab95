package dev.kinetic.core.meanfield;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a problem moves masses in one step, and the transpose of that. A node's mass <em>lands</em>
 * at x + Δt·(drift + actuation·u), and is then spread by the noise.
 */
final class Flow {
  private final Grid grid;
  private final TimeGrid time;

  /** The model's drift and the force, where there are such. */
  private final List<Field> drifts = new ArrayList<>();

  private final @Nullable Field actuation;
  private final @Nullable Diffusion diffusion;

  Flow(Problem problem, NodeTerms nodes) {
    grid = nodes.grid;
    time = nodes.time;
    NodePairs law = new NodePairs(nodes, new PairDrift(problem.model(), time.strength(0)));
    Optional<AgentFormulas> written = problem.coefficients();
    if (written.isEmpty() || !written.get().areAll(0)) {
      drifts.add(new PairTable(law, written.map(Field::equalSteps).orElseGet(law::findEqualSteps)));
    }
    if (problem.force().size() > 0) {
      drifts.add(Field.of(nodes, problem.force(), 0));
    }
    actuation = problem.actuation().size() > 0 ? Field.of(nodes, problem.actuation(), 0) : null;
    diffusion = problem.hasNoise() ? new Diffusion(problem, nodes) : null;
  }

  /** Writes each node's velocity without control. */
  void drift(int step, double[] masses, double[] out) {
    Arrays.fill(out, 0);
    drifts.forEach(drift -> drift.addMean(step, masses, out));
  }

  void actuation(int step, double[] masses, double[] out) {
    Arrays.fill(out, actuation == null ? 1 : 0);
    if (actuation != null) {
      actuation.addMean(step, masses, out);
    }
  }

  /** Writes the masses of the next step. */
  void move(int step, double[] masses, double[] landings, double[] next) {
    grid.transport(masses, landings, next);
    if (diffusion != null) {
      diffusion.spread(step, masses, next);
    }
  }

  /** Turns the value of being at each node in the next step into the value of landing there. */
  void pullBack(int step, double[] masses, double[] values) {
    grid.joinEnds(values);
    if (diffusion != null) {
      diffusion.expect(step, masses, values);
    }
  }

  /**
   * Follows {@link #pullBack}, and adds what mass at each node costs the others by moving them.
   *
   * @param byDrift the derivative of the cost by each node's drift
   */
  void addInfluence(int step, double[] masses, double[] landings, double[] byDrift, double[] out) {
    drifts.forEach(drift -> drift.addInfluence(step, byDrift, out));
    if (diffusion != null) {
      diffusion.addInfluence(step, masses, landings, out);
    }
  }

  /** The standard deviation that the strongest noise among these masses adds up to. */
  double noiseReach(double[] masses) {
    double variance = 0;
    for (int step = 0; diffusion != null && step < time.steps(); step++) {
      double strongest = Arrays.stream(diffusion.squaredNoise(step, masses)).max().orElseThrow();
      variance += time.dt(step) * strongest;
    }
    return Math.sqrt(variance);
  }
}
