package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.Population;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The <em>slot</em> of every agent from one shuffle to the next. Each run of 512 slots is a tile.
 * One permutation deals the agents into tiles, and a second puts the full tiles in order. Internal
 * to Kinetic.
 */
public final class Deal implements Serializable {
  /** Each agent in the slot of its own index. */
  public static final Deal IN_ORDER = new Deal();

  private static final long serialVersionUID = 1L;

  /** The round in which single agents were last dealt. */
  private final int agentsRound;

  private final int fullTiles;
  private final @Nullable SlotPermutation agents;
  private final @Nullable SlotPermutation tiles;

  private Deal() {
    agentsRound = -1;
    fullTiles = 0;
    agents = null;
    tiles = null;
  }

  /** The deal of the shuffle before a round. */
  public Deal(SimulationPlan plan, int round) {
    Rounds rounds = plan.rounds();
    agentsRound = rounds.keepsTiles() ? 0 : round;
    fullTiles = rounds.keepsTiles() && rounds.blocks() > 1 ? rounds.agents() / Tile.LANES : 0;
    agents = plan.permutation(agentsRound);
    long key = Keys.child(Keys.stream(plan.seed(), "tiles"), round);
    tiles = fullTiles == 0 ? null : new SlotPermutation(fullTiles, key);
  }

  /** Whether both deals have the same tiles, in whatever order. */
  public boolean hasTilesOf(Deal other) {
    return agentsRound == other.agentsRound;
  }

  public int slotOf(int agent) {
    int slot = agents == null ? agent : agents.slotOf(agent);
    return tiles == null || slot / Tile.LANES >= fullTiles
        ? slot
        : tiles.slotOf(slot / Tile.LANES) * Tile.LANES + slot % Tile.LANES;
  }

  /** The number of a tile of this deal, or of one that {@link #hasTilesOf has the same}. */
  public int placeOf(Tile tile) {
    return slotOf(tile.agents[0]) / Tile.LANES;
  }

  /** The tile at a place, read agent by agent. That suits only a population that is drawn. */
  public Tile draw(int place, Population population) {
    int width = population.shape().rowWidth();
    Tile tile = new Tile(width, Math.min(Tile.LANES, population.size() - place * Tile.LANES));
    name(tile, place);
    double[] row = new double[width];
    for (int lane = 0; lane < tile.size; lane++) {
      population.read(tile.agents[lane], 1, row);
      tile.put(lane, tile.agents[lane], row, 0);
    }
    return tile;
  }

  /** Gives a tile the ids of the agents at a place, and no rotation. */
  void name(Tile tile, int place) {
    int first = (tiles == null || place >= fullTiles ? place : tiles.agentAt(place)) * Tile.LANES;
    tile.rotation = 0;
    tile.tracked = null;
    for (int lane = 0; lane < tile.size; lane++) {
      tile.agents[lane] = first + lane;
    }
    if (agents != null) {
      agents.replaceByAgents(tile.agents, tile.size);
    }
  }
}
