package dev.kinetic.spark.simulate;

import java.io.Serializable;
import java.util.Iterator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Function1;
import scala.Tuple2;
import scala.reflect.ClassTag;

/**
 * One shuffle of parcels. After its layout's partitions come some for the senders' tallies. So the
 * job that adds those up also writes the shuffle's files, which are the state's only copy.
 */
final class Exchange implements Shards {
  private final Layout layout;
  private final int rowWidth;
  private final Outbox outbox;
  private final ShuffledRDD<Integer, Object, Object> shuffled;

  Exchange(
      JavaRDD<Tuple2<Integer, Object>> parcels, Layout layout, int rowWidth, int tallyPartitions) {
    this.rowWidth = rowWidth;
    this.layout = layout;
    outbox = new Outbox(parcels.rdd());
    ClassTag<Object> any = ClassTag.AnyRef();
    shuffled =
        new ShuffledRDD<Integer, Object, Object>(
                outbox,
                new HashPartitioner(layout.partitions() + tallyPartitions),
                ClassTag.apply(Integer.class),
                any,
                any)
            .setSerializer(new ParcelSerializer());
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public <T> JavaRDD<T> map(Function2<Integer, Shard, Iterator<T>> task) {
    // The closure must not hold this exchange.
    Layout places = layout;
    int width = rowWidth;
    return partitions(0, places.partitions())
        .mapPartitionsWithIndex(
            (index, parcels) -> task.call(index, Shard.unpack(places, index, width, parcels)),
            false);
  }

  /** What was sent to the extra partitions. */
  JavaRDD<byte[]> tallies() {
    return partitions(layout.partitions(), shuffled.getNumPartitions())
        .map(sent -> (byte[]) sent._2());
  }

  /** Forgets how the files were made. A job that misses one of them then fails as a loss. */
  void cutLineage() {
    outbox.cutLineage();
  }

  @Override
  public void discard() {
    // Spark would clean the shuffles of the lineage too.
    cutLineage();
    if (!shuffled.context().isStopped()) {
      shuffled.cleanShuffleDependencies(/* blocking= */ true);
    }
  }

  private JavaRDD<Tuple2<Integer, Object>> partitions(int from, int to) {
    Function1<Object, Object> isWanted =
        (Function1<Object, Object> & Serializable) index -> (int) index >= from && (int) index < to;
    return PartitionPruningRDD.create(shuffled, isWanted).toJavaRDD();
  }
}
