package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Deal;
import dev.kinetic.core.pairing.Tile;
import dev.kinetic.core.population.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.util.KnownSizeEstimation;
import scala.Tuple2;

/**
 * One partition's tiles in the order of their slots. A task builds it from <em>parcels</em> and
 * turns it into parcels again, so Spark sees no array before its last change.
 *
 * <p>A parcel is a tile, or an array of single agents: for each its id, and then its row.
 */
final class Shard {
  private static final int PARCEL_BYTES = 1 << 17;

  final Tile[] tiles;
  final int firstSlot;

  private final Deal deal;
  private final int size;
  private final int width;

  /** Knows its size, which Spark would spend a fifth of a leg on finding by reflection. */
  private static final class TileParcel implements KnownSizeEstimation {
    final Tile tile;
    final long bytes;

    TileParcel(Tile tile, long bytes) {
      this.tile = tile;
      this.bytes = bytes;
    }

    @Override
    public long estimatedSize() {
      return bytes;
    }
  }

  private Shard(Layout layout, int partition, int width) {
    this.width = width;
    deal = layout.deal();
    firstSlot = layout.firstSlot(partition);
    size = layout.firstSlot(partition + 1) - firstSlot;
    tiles = new Tile[Tile.count(size)];
  }

  /** The most that an agent takes in a parcel. */
  static int recordBytes(int width) {
    return (1 + width) * Double.BYTES;
  }

  /** A partition's agents. Unless they lie in order, they are read one by one. */
  static Shard read(Layout layout, int partition, Population population) {
    int width = population.shape().rowWidth();
    Shard shard = new Shard(layout, partition, width);
    int first = shard.firstSlot;
    if (!shard.deal.hasTilesOf(Deal.IN_ORDER)) {
      Arrays.setAll(shard.tiles, at -> shard.deal.draw(first / Tile.LANES + at, population));
      return shard;
    }
    double[] rows = new double[Math.multiplyExact(shard.size, width)];
    population.read(first, shard.size, rows);
    for (int row = 0; row < shard.size; row++) {
      shard.tileOf(first + row).put(first + row, first + row, rows, row * width);
    }
    return shard;
  }

  static Shard unpack(
      Layout layout, int partition, int width, Iterator<Tuple2<Integer, Object>> parcels) {
    Shard shard = new Shard(layout, partition, width);
    long arrived = 0;
    while (parcels.hasNext()) {
      arrived += shard.seat(parcels.next()._2());
    }
    if (arrived != shard.size) {
      throw new IllegalStateException(
          arrived + " agents arrived for the " + shard.size + " slots of " + partition);
    }
    return shard;
  }

  /** Copies rows out, from the slot {@code first} on. */
  void copy(int first, int count, double[] into) {
    for (int row = 0; row < count; row++) {
      tileOf(first + row).get(first + row, into, row * width);
    }
  }

  /** About the bytes of a parcel, or of a tally that travels with them. */
  static long bytesOf(Object parcel, int width) {
    if (parcel instanceof double[] agents) {
      return (long) agents.length * Double.BYTES;
    }
    return parcel instanceof byte[] tally
        ? tally.length
        : Tile.LANES * (Integer.BYTES + (long) width * Double.BYTES);
  }

  /** All agents in parcels, each under the partition that it goes to. */
  List<Tuple2<Integer, Object>> pack(Layout next) {
    List<Tuple2<Integer, Object>> parcels = new ArrayList<>();
    if (next.deal().hasTilesOf(deal)) {
      for (Tile tile : tiles) {
        parcels.add(
            new Tuple2<>(
                next.partitionOf(next.deal().placeOf(tile) * Tile.LANES),
                new TileParcel(tile, bytesOf(tile, width))));
      }
      return parcels;
    }
    int[] destinations = new int[size];
    int[] unpacked = new int[next.partitions()];
    for (int at = 0; at < size; at++) {
      destinations[at] = next.partitionOf(next.deal().slotOf(tiles[at / Tile.LANES].agentAt(at)));
      unpacked[destinations[at]]++;
    }
    int most = PARCEL_BYTES / recordBytes(width);
    double[][] open = new double[next.partitions()][0];
    int[] filled = new int[next.partitions()];
    for (int at = 0; at < size; at++) {
      int to = destinations[at];
      if (filled[to] == open[to].length) {
        open[to] = new double[Math.min(most, unpacked[to]) * (1 + width)];
        filled[to] = 0;
        unpacked[to] -= most;
        parcels.add(new Tuple2<>(to, open[to]));
      }
      open[to][filled[to]] = tiles[at / Tile.LANES].agentAt(at);
      tiles[at / Tile.LANES].get(at, open[to], filled[to] + 1);
      filled[to] += 1 + width;
    }
    return parcels;
  }

  /** Returns the count of the parcel's agents. */
  private int seat(Object parcel) {
    if (parcel instanceof TileParcel sent) {
      Tile tile = sent.tile;
      tiles[deal.placeOf(tile) - firstSlot / Tile.LANES] = tile;
      return tile.size();
    }
    double[] agents = (double[]) parcel;
    for (int at = 0; at < agents.length; at += 1 + width) {
      int slot = deal.slotOf((int) agents[at]);
      tileOf(slot).put(slot, (int) agents[at], agents, at + 1);
    }
    return agents.length / (1 + width);
  }

  private Tile tileOf(int slot) {
    int at = (slot - firstSlot) / Tile.LANES;
    if (tiles[at] == null) {
      tiles[at] = new Tile(width, Math.min(Tile.LANES, size - at * Tile.LANES));
    }
    return tiles[at];
  }
}
