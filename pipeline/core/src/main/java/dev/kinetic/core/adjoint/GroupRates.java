package dev.kinetic.core.adjoint;

import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Rates;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.WholeGroup;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Each agent's drift and noise in a group with all partners. For use by one thread. */
public final class GroupRates {
  private final WholeGroup group;
  private final Ring meetings;
  private final Step phases;
  private final Drift drift;

  public GroupRates(Problem problem, int mostAgents) {
    group = new WholeGroup(problem, problem.termsOfMotion(), mostAgents);
    meetings = new Ring(group);
    phases = new Step(problem, meetings, mostAgents);
    phases.push(new double[problem.shape().dimension()][mostAgents], phases.rates.actuation);
    drift = Drift.of(problem, meetings, phases, null);
  }

  /**
   * The drift, with the force and without a control, and the noise of the first n agents. The next
   * call overwrites them. An agent that is alone is its own partner.
   */
  public Rates find(double[][] rows, int n, double time, double dt) {
    begin(rows, n, time, dt);
    return among(1, Math.max(1, n - 1));
  }

  /** Takes a group for {@link #among}. */
  public void begin(double[][] rows, int n, double time, double dt) {
    group.size = n;
    group.findTerms(rows, time);
    meetings.begin(0, n, time, dt);
  }

  /** The same rates where each agent meets only some of those who follow it, around the group. */
  public Rates among(int firstShift, int shifts) {
    meetings.plan(firstShift, shifts);
    phases.findRates(drift, phases.force, phases.noise);
    return phases.rates;
  }

  /** Takes one step with no control, of all agents in some columns. */
  public void advance(double[][] rows, KeyedNormals normals, int step, double time, double dt) {
    int n = rows[0].length;
    double[] lengths = new double[n];
    Arrays.fill(lengths, dt);
    find(rows, n, time, dt);
    phases.move(rows, lengths, lengths);
    phases.shake(rows, IntStream.range(0, n).toArray(), normals, step, dt);
    phases.confine(rows);
  }
}
