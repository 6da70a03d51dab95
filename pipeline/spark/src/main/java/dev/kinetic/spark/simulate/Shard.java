package dev.kinetic.spark.simulate;

import dev.kinetic.core.population.Population;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import scala.Tuple2;

/**
 * One partition's agents in the order of their slots. A task builds it from <em>parcels</em> and
 * turns it into parcels again, so Spark never sees the arrays that are changed in place.
 *
 * <p>A parcel is a byte array of records, each the agent and its slot as two ints, then its row.
 */
final class Shard {
  private static final int PARCEL_BYTES = 1 << 17;
  private static final int HEAD_BYTES = 2 * Integer.BYTES;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle DOUBLE =
      MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);

  final int[] agents;
  final double[] rows;
  private final int firstSlot;
  private final int width;

  private Shard(Layout layout, int partition, int width) {
    this.width = width;
    firstSlot = layout.firstSlot(partition);
    agents = new int[layout.firstSlot(partition + 1) - firstSlot];
    rows = new double[Math.multiplyExact(agents.length, width)];
  }

  static int recordBytes(int width) {
    return HEAD_BYTES + width * Double.BYTES;
  }

  /** A partition's agents. If the layout has an order, they are read one by one. */
  static Shard read(Layout layout, int partition, Population population) {
    Shard shard = new Shard(layout, partition, population.shape().rowWidth());
    Arrays.setAll(shard.agents, row -> shard.firstSlot + row);
    if (layout.order() == null) {
      population.read(shard.firstSlot, shard.agents.length, shard.rows);
      return shard;
    }
    layout.order().replaceByAgents(shard.agents, shard.agents.length);
    double[] one = new double[shard.width];
    for (int row = 0; row < shard.agents.length; row++) {
      population.read(shard.agents[row], 1, one);
      System.arraycopy(one, 0, shard.rows, row * shard.width, shard.width);
    }
    return shard;
  }

  static Shard unpack(
      Layout layout, int partition, int width, Iterator<Tuple2<Integer, byte[]>> parcels) {
    Shard shard = new Shard(layout, partition, width);
    long arrived = 0;
    while (parcels.hasNext()) {
      arrived += shard.seat(parcels.next()._2());
    }
    if (arrived != shard.agents.length) {
      throw new IllegalStateException(
          arrived + " agents arrived for the " + shard.agents.length + " slots of " + partition);
    }
    return shard;
  }

  /** Copies rows out, from the slot {@code first} on. */
  void copy(int first, int count, double[] into) {
    System.arraycopy(rows, (first - firstSlot) * width, into, 0, count * width);
  }

  /** All agents in parcels, each under the partition that it goes to. */
  List<Tuple2<Integer, byte[]>> pack(Layout next) {
    int[] slots = new int[agents.length];
    int[] destinations = new int[agents.length];
    int[] unpacked = new int[next.partitions()];
    route(next, slots, destinations, unpacked);

    int recordBytes = recordBytes(width);
    int mostRecords = PARCEL_BYTES / recordBytes;
    List<Tuple2<Integer, byte[]>> parcels = new ArrayList<>();
    byte[][] open = new byte[next.partitions()][0];
    int[] filled = new int[next.partitions()];
    for (int row = 0; row < agents.length; row++) {
      int to = destinations[row];
      if (filled[to] == open[to].length) {
        open[to] = new byte[Math.min(mostRecords, unpacked[to]) * recordBytes];
        filled[to] = 0;
        unpacked[to] -= mostRecords;
        parcels.add(new Tuple2<>(to, open[to]));
      }
      putRecord(open[to], filled[to], row, slots[row]);
      filled[to] += recordBytes;
    }
    return parcels;
  }

  private void route(Layout next, int[] slots, int[] destinations, int[] counts) {
    for (int row = 0; row < agents.length; row++) {
      slots[row] = next.slotOf(agents[row]);
      destinations[row] = next.partitionOf(slots[row]);
      counts[destinations[row]]++;
    }
  }

  private void putRecord(byte[] parcel, int at, int row, int slot) {
    INT.set(parcel, at, agents[row]);
    INT.set(parcel, at + Integer.BYTES, slot);
    for (int column = 0; column < width; column++) {
      DOUBLE.set(parcel, at + HEAD_BYTES + column * Double.BYTES, rows[row * width + column]);
    }
  }

  private int seat(byte[] parcel) {
    int recordBytes = recordBytes(width);
    for (int at = 0; at < parcel.length; at += recordBytes) {
      int row = (int) INT.get(parcel, at + Integer.BYTES) - firstSlot;
      agents[row] = (int) INT.get(parcel, at);
      for (int column = 0; column < width; column++) {
        rows[row * width + column] =
            (double) DOUBLE.get(parcel, at + HEAD_BYTES + column * Double.BYTES);
      }
    }
    return parcel.length / recordBytes;
  }
}
