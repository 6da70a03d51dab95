package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/**
 * A cloud's meetings in one step, a batch at a time. At shift s, agent i meets agent i + s, around
 * the cloud. With 3 agents and the shifts 1 and 2, the lanes hold 0-1 1-2 2-0 0-2 1-0 2-1.
 */
public final class Meetings {
  /** The first agents' results count, and their partners stand at their nearest images. */
  public final PairBatch pairs;

  private final Domain domain;
  private final int agents;
  private int firstShift;
  private int shifts;

  /** Stretches of lanes in which both agents count up: where each starts, and with whom. */
  private final int[] starts = new int[PairBatch.CAPACITY + 1];

  private final int[][] firstAgents = new int[2][PairBatch.CAPACITY];
  private int stretches;

  public Meetings(Problem problem, int agents) {
    this.agents = agents;
    domain = problem.domain();
    pairs = new PairBatch(problem.shape());
  }

  /** Sets the shifts, each from 1 to one under the count of agents. */
  public void plan(int first, int count) {
    firstShift = first;
    shifts = count;
  }

  public int batches() {
    return Math.toIntExact(((long) shifts * agents - 1) / PairBatch.CAPACITY + 1);
  }

  /** The weight of one meeting in an agent's mean. */
  public double share() {
    return 1.0 / shifts;
  }

  /** Fills {@link #pairs} with one of the batches. */
  public void load(int batch, double[][] rows, double time, double dt) {
    long first = (long) batch * PairBatch.CAPACITY;
    int n = (int) Math.min(PairBatch.CAPACITY, (long) shifts * agents - first);
    pairs.size = n;
    for (stretches = 0; starts[stretches] < n; stretches++) {
      long place = first + starts[stretches];
      int own = (int) (place % agents);
      int other = (int) ((own + firstShift + place / agents) % agents);
      firstAgents[0][stretches] = own;
      firstAgents[1][stretches] = other;
      starts[stretches + 1] = Math.min(n, starts[stretches] + agents - Math.max(own, other));
    }
    Arrays.fill(pairs.time, 0, n, time);
    Arrays.fill(pairs.dt, 0, n, dt);
    for (int column = 0; column < rows.length; column++) {
      gather(0, rows[column], pairs.a[column]);
      gather(1, rows[column], pairs.b[column]);
      if (domain.isPeriodic(column)) {
        domain
            .axes()
            .get(column)
            .nearestImages(pairs.b[column], pairs.b[column], pairs.a[column], n);
      }
    }
  }

  /** Gives each lane the value of its first agent, on side 0, or of its partner, on side 1. */
  void gather(int side, double[] byAgent, double[] byLane) {
    for (int stretch = 0; stretch < stretches; stretch++) {
      int length = starts[stretch + 1] - starts[stretch];
      System.arraycopy(byAgent, firstAgents[side][stretch], byLane, starts[stretch], length);
    }
  }

  /** Adds each lane's value, times its {@link #share}, to its agent on one side. */
  public void addShares(int side, double[] byLane, double[] byAgent) {
    double share = share();
    for (int stretch = 0; stretch < stretches; stretch++) {
      int offset = firstAgents[side][stretch] - starts[stretch];
      for (int lane = starts[stretch]; lane < starts[stretch + 1]; lane++) {
        byAgent[offset + lane] += share * byLane[lane];
      }
    }
  }

  /** The same for both sides of a batch of gradients by the state. */
  void addShares(PairBatch gradient, double[][] byState) {
    for (int column = 0; column < byState.length; column++) {
      addShares(0, gradient.a[column], byState[column]);
      addShares(1, gradient.b[column], byState[column]);
    }
  }
}
