package dev.kinetic.core.pairing;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.step.Meetings;
import java.util.Arrays;

/**
 * A tile of neighbouring places meets all others of its {@link Island}. In batch s each agent meets
 * the one s + 1 places on, around the island. Agents count by their lanes.
 */
final class AllOthers implements Meetings {
  /** The agents whose meetings these are. */
  final Tile tile;

  final Lanes own = new Lanes();

  /** The places of the partners in the last batch. */
  final Lanes partners = new Lanes();

  private final Island island;
  private final Domain domain;
  private final PairBatch pairs;
  private final Alone alone;
  private final double[] lanes = new double[Tile.LANES];

  AllOthers(SimulationPlan plan, Island island) {
    this.island = island;
    domain = plan.problem().domain();
    tile = new Tile(island.columns.length, 0);
    pairs = plan.newBatch();
    alone = new Alone(plan.newBatch());
    System.arraycopy(tile.columns, 0, pairs.a, 0, tile.columns.length);
    System.arraycopy(tile.columns, 0, alone.selves.a, 0, tile.columns.length);
    System.arraycopy(tile.columns, 0, alone.selves.b, 0, tile.columns.length);
  }

  /** Reads the agents of some places into the tile. */
  void begin(int from, int to, double time, double dt) {
    island.read(own.set(from, to), tile);
    prepare(pairs, time, dt);
    prepare(alone.selves, time, dt);
  }

  @Override
  public int agents() {
    return tile.size;
  }

  @Override
  public boolean has(int batch) {
    return batch < island.size - 1;
  }

  @Override
  public PairBatch load(int batch) {
    partners.clear();
    partners.addAround((long) own.first() + batch + 1, tile.size, island.size);
    partners.read(island.ids, pairs.idB);
    for (int column = 0; column < pairs.b.length; column++) {
      double[] other = pairs.b[column];
      island.read(partners, column, other);
      if (domain.isPeriodic(column)) {
        domain.axes().get(column).nearestImages(other, other, pairs.a[column], tile.size);
      }
    }
    return pairs;
  }

  @Override
  public double[] lanesFor(double[] byAgent) {
    Arrays.fill(lanes, 0, tile.size, 0);
    return lanes;
  }

  @Override
  public void collect(double[] byLane, double[] byAgent) {
    Accumulate.scaled(byAgent, 1.0 / (island.size - 1), byLane, tile.size);
  }

  @Override
  public Meetings once() {
    return alone;
  }

  private void prepare(PairBatch batch, double time, double dt) {
    batch.size = tile.size;
    System.arraycopy(tile.agents, 0, batch.idA, 0, tile.size);
    Encounter.fill(batch.time, time);
    Encounter.fill(batch.dt, dt);
  }

  /** Each agent faces itself. */
  private record Alone(PairBatch selves) implements Meetings {
    @Override
    public int agents() {
      return selves.size;
    }

    @Override
    public boolean has(int batch) {
      return batch == 0;
    }

    @Override
    public PairBatch load(int batch) {
      return selves;
    }

    @Override
    public double[] lanesFor(double[] byAgent) {
      return byAgent;
    }

    @Override
    public void collect(double[] byLane, double[] byAgent) {
      // The lanes are the agents, so the values are in place.
    }

    @Override
    public Meetings once() {
      return this;
    }
  }
}
