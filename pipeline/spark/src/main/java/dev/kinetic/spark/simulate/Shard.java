package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Deal;
import dev.kinetic.core.pairing.Tile;
import dev.kinetic.core.population.Population;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import scala.Tuple2;

/**
 * One partition's tiles in the order of their slots. A task builds it from <em>parcels</em> and
 * turns it into parcels again, so Spark never sees the arrays that are changed in place.
 *
 * <p>A parcel is a byte array. Its head is the place of the one tile that follows, or else it holds
 * single agents: for each its id and its slot as two ints, then its row.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, and used whole.
final class Shard {
  private static final int PARCEL_BYTES = 1 << 17;
  private static final int HEAD_BYTES = Long.BYTES;
  private static final int SINGLE_AGENTS = -1;

  final Tile[] tiles;
  final int firstSlot;

  private final Deal deal;
  private final int size;
  private final int width;

  private Shard(Layout layout, int partition, int width) {
    this.width = width;
    deal = layout.deal();
    firstSlot = layout.firstSlot(partition);
    size = layout.firstSlot(partition + 1) - firstSlot;
    tiles = new Tile[Tile.count(size)];
  }

  /** The most that an agent takes in a parcel. */
  static int recordBytes(int width) {
    return 2 * Integer.BYTES + width * Double.BYTES;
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
      Layout layout, int partition, int width, Iterator<Tuple2<Integer, byte[]>> parcels) {
    Shard shard = new Shard(layout, partition, width);
    long arrived = 0;
    while (parcels.hasNext()) {
      arrived += shard.seat(ByteBuffer.wrap(parcels.next()._2()).order(ByteOrder.LITTLE_ENDIAN));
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

  /** All agents in parcels, each under the partition that it goes to. */
  Stream<Tuple2<Integer, byte[]>> pack(Layout next) {
    return next.deal().hasTilesOf(deal)
        ? Arrays.stream(tiles).map(tile -> packTile(tile, next))
        : packAgents(next).stream();
  }

  private Tuple2<Integer, byte[]> packTile(Tile tile, Layout next) {
    int place = next.deal().placeOf(tile);
    ByteBuffer parcel = newParcel(place, Tile.bytes(width));
    tile.write(parcel);
    return new Tuple2<>(next.partitionOf(place * Tile.LANES), parcel.array());
  }

  private List<Tuple2<Integer, byte[]>> packAgents(Layout next) {
    int[] slots = new int[size];
    int[] unpacked = new int[next.partitions()];
    for (int at = 0; at < size; at++) {
      slots[at] = next.deal().slotOf(tiles[at / Tile.LANES].agentAt(at));
      unpacked[next.partitionOf(slots[at])]++;
    }
    int mostRecords = PARCEL_BYTES / recordBytes(width);
    List<Tuple2<Integer, byte[]>> parcels = new ArrayList<>();
    ByteBuffer[] open = new ByteBuffer[next.partitions()];
    double[] row = new double[width];
    for (int at = 0; at < size; at++) {
      int to = next.partitionOf(slots[at]);
      if (open[to] == null || !open[to].hasRemaining()) {
        open[to] =
            newParcel(SINGLE_AGENTS, Math.min(mostRecords, unpacked[to]) * recordBytes(width));
        unpacked[to] -= mostRecords;
        parcels.add(new Tuple2<>(to, open[to].array()));
      }
      tiles[at / Tile.LANES].get(at, row, 0);
      open[to].putInt(tiles[at / Tile.LANES].agentAt(at)).putInt(slots[at]);
      for (double value : row) {
        open[to].putDouble(value);
      }
    }
    return parcels;
  }

  private static ByteBuffer newParcel(int head, int bytes) {
    return ByteBuffer.allocate(HEAD_BYTES + bytes).order(ByteOrder.LITTLE_ENDIAN).putLong(head);
  }

  /** Returns the count of the parcel's agents. */
  private int seat(ByteBuffer parcel) {
    int head = (int) parcel.getLong();
    if (head != SINGLE_AGENTS) {
      Tile tile = Tile.read(parcel, width);
      tiles[head - firstSlot / Tile.LANES] = tile;
      return tile.size();
    }
    int count = parcel.remaining() / recordBytes(width);
    double[] row = new double[width];
    while (parcel.hasRemaining()) {
      int agent = parcel.getInt();
      int slot = parcel.getInt();
      for (int column = 0; column < width; column++) {
        row[column] = parcel.getDouble();
      }
      tileOf(slot).put(slot, agent, row, 0);
    }
    return count;
  }

  private Tile tileOf(int slot) {
    int at = (slot - firstSlot) / Tile.LANES;
    if (tiles[at] == null) {
      tiles[at] = new Tile(width, Math.min(Tile.LANES, size - at * Tile.LANES));
    }
    return tiles[at];
  }
}
