package dev.kinetic.core.sample;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.GroupRates;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.step.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds how much of a population's spread comes from meeting one random partner in place of all. On
 * each axis of the driven state, such kicks add variance at the rate D = Δt·(the drift's variance
 * over partners). Their share s of the variance V then follows
 *
 * <pre>
 * s' = D/V − μ·s      μ = max((D + noise²)/V, restoring + V'/V)
 * </pre>
 *
 * The first rate holds if a kick is forgotten as fast as any other deviation. The second holds if
 * the drift takes a single agent back faster than that, as self-propulsion does in a mill.
 */
public final class PairingNoise {
  /** From this share on, the kicks matter. */
  private static final double TOO_MUCH = 0.1;

  /** A time step would do if the kicks added this much to the rest of the variance. */
  private static final double HARMLESS = 0.02;

  private static final int FRAMES = 16;
  private static final int OF_RAREST_GROUP = 8;
  private static final int AXES_TO_CONFIRM = 3;

  /** The pilot, and the meetings that are tried, each take about this share of the run's work. */
  private static final double EFFORT = 0.002;

  private final TimeGrid time;
  private final int offset;
  private final int agents;
  private final int shifts;
  private final GroupRates rates;
  private final List<Frame> frames = new ArrayList<>();

  /**
   * Kicks that are large enough to change a result.
   *
   * @param axis of the driven state, from 0
   * @param share of its variance, over the whole run
   * @param safeDt a time step at which they would not, on the safe side
   */
  public record Excess(int axis, double share, double safeDt) {}

  /** The pilot's agents by column, and V, D and noise² by axis. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  private record Frame(
      int step, double[][] rows, double[] spread, double[] kicks, double[] noise) {}

  private PairingNoise(Pilot pilot, AgentSample sample, int population, boolean isSlow) {
    time = pilot.time();
    offset = pilot.problem().shape().drivenOffset();
    int most = Math.min(8192, (1 << 18) / pilot.problem().shape().rowWidth());
    double wanted =
        Math.max(EFFORT * population, isSlow ? 0 : OF_RAREST_GROUP / sample.rarestShare());
    agents = Math.min(population, within(wanted, isSlow ? 64 : 256, most));
    double meetings = EFFORT * population * time.steps() / FRAMES;
    shifts = within(meetings / agents, Math.min(8, agents - 1), Math.min(64, agents - 1));
    rates = new GroupRates(pilot.problem(), agents);
  }

  /**
   * The worst axis of a population of so many agents, if its kicks matter.
   *
   * @param isSlow whether a pair's step takes microseconds, so that the pilot must be tiny
   */
  public static Optional<Excess> find(
      Pilot pilot, AgentSample sample, int population, boolean isSlow) {
    // Two agents have no choice of partner, and epsilon asks for strong meetings on purpose.
    if (population < 3
        || pilot.time().epsilon() > 0
        || pilot.allPartners()
        || !pilot.problem().motionSeesPartner()) {
      return Optional.empty();
    }
    PairingNoise noise = new PairingNoise(pilot, sample, population, isSlow);
    int period = (pilot.time().steps() - 1) / FRAMES + 1;
    pilot.run(sample.draw(noise.agents, 0), period, noise::measure);
    return IntStream.range(0, pilot.problem().shape().dimension())
        .mapToObj(axis -> noise.follow(axis, /* isRestored= */ false))
        .filter(bound -> bound.share() >= TOO_MUCH)
        .sorted(Comparator.comparingDouble(Excess::share).reversed())
        .limit(AXES_TO_CONFIRM)
        .map(
            bound ->
                new Excess(
                    bound.axis(),
                    noise.follow(bound.axis(), /* isRestored= */ true).share(),
                    bound.safeDt()))
        .filter(found -> found.share() >= TOO_MUCH)
        .findFirst();
  }

  private void measure(int step, double[] byRow) {
    double[][] rows = new double[byRow.length / agents][agents];
    for (int column = 0; column < rows.length; column++) {
      for (int agent = 0; agent < agents; agent++) {
        rows[column][agent] = byRow[agent * rows.length + column];
      }
    }
    double dt = time.dt(step);
    rates.begin(rows, agents, time.at(step), dt);
    Rates first = rates.among(1, 1);
    int d = first.driven.length;
    Frame frame = new Frame(step, rows, new double[d], new double[d], new double[d]);
    double[][] last = new double[d][];
    for (int axis = 0; axis < d; axis++) {
      double[] y = rows[offset + axis];
      double[] mean = new double[agents];
      Arrays.fill(mean, Columns.sum(y, agents) / agents);
      frame.spread[axis] = Columns.meanSquaredGap(y, mean);
      frame.noise[axis] =
          first.noise.length == 0
              ? 0
              : Columns.meanSquaredGap(first.noise[axis], new double[agents]);
      last[axis] = first.driven[axis].clone();
    }
    for (int shift = 2; shift <= shifts; shift++) {
      double[][] drift = rates.among(shift, 1).driven;
      for (int axis = 0; axis < d; axis++) {
        frame.kicks[axis] +=
            dt * Columns.meanSquaredGap(drift[axis], last[axis]) / (2 * (shifts - 1));
        System.arraycopy(drift[axis], 0, last[axis], 0, agents);
      }
    }
    frames.add(frame);
  }

  /** Integrates s, and weighs it by V. Without the restoring rate it is an upper bound. */
  private Excess follow(int axis, boolean isRestored) {
    double share = 0;
    double kicked = 0;
    double whole = 0;
    double longest = 0;
    for (int index = 1; index < frames.size(); index++) {
      Frame from = frames.get(index - 1);
      Frame to = frames.get(index);
      double span = time.at(to.step) - time.at(from.step);
      double spread = (from.spread[axis] + to.spread[axis]) / 2;
      double gain = (from.kicks[axis] + to.kicks[axis]) / 2 / spread;
      double decay = gain + (from.noise[axis] + to.noise[axis]) / 2 / spread;
      if (isRestored && from.spread[axis] > 0 && to.spread[axis] > 0) {
        double growth = StrictMath.log(to.spread[axis] / from.spread[axis]) / span;
        decay = Math.max(decay, restoring(to, axis) + growth);
      }
      double next =
          decay > 0 ? share - (gain / decay - share) * StrictMath.expm1(-decay * span) : share;
      kicked += span * (share * from.spread[axis] + next * to.spread[axis]) / 2;
      whole += span * spread;
      share = next;
      longest = Math.max(longest, time.dt(from.step));
    }
    return new Excess(axis, kicked / whole, longest * HARMLESS * Math.max(0.1, whole / kicked - 1));
  }

  /** Twice the rate at which the drift undoes a nudge of one agent, which has a random sign. */
  private double restoring(Frame frame, int axis) {
    double[] nudges = new double[agents];
    double size = 0.05 * Math.sqrt(frame.spread[axis]);
    Arrays.setAll(
        nudges, agent -> Keys.uniform(Keys.child(frame.step, agent)) < 0.5 ? size : -size);
    double[][] nudged = frame.rows.clone();
    double[] y = frame.rows[offset + axis];
    nudged[offset + axis] = IntStream.range(0, agents).mapToDouble(i -> y[i] + nudges[i]).toArray();
    try {
      double undone =
          along(nudges, frame.rows, frame.step, axis) - along(nudges, nudged, frame.step, axis);
      return 2 * undone / (size * size * agents);
    } catch (InputException nudgedOutOfAFormulasDomain) {
      return 0;
    }
  }

  private double along(double[] nudges, double[][] rows, int step, int axis) {
    rates.begin(rows, agents, time.at(step), time.dt(step));
    return Columns.dot(nudges, rates.among(1, shifts).driven[axis]);
  }

  private static int within(double wanted, int least, int most) {
    return (int) Math.max(least, Math.min(most, wanted));
  }
}
