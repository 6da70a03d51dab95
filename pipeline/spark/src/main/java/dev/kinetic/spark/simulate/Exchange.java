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
final class Exchange {
  private final Layout layout;
  private final Outbox outbox;
  private final ShuffledRDD<Integer, byte[], byte[]> shuffled;

  Exchange(JavaRDD<Tuple2<Integer, byte[]>> parcels, Layout layout, int tallyPartitions) {
    this.layout = layout;
    outbox = new Outbox(parcels.rdd());
    ClassTag<byte[]> bytes = ClassTag.apply(byte[].class);
    shuffled =
        new ShuffledRDD<Integer, byte[], byte[]>(
                outbox,
                new HashPartitioner(layout.partitions() + tallyPartitions),
                ClassTag.apply(Integer.class),
                bytes,
                bytes)
            .setSerializer(new ParcelSerializer());
  }

  Layout layout() {
    return layout;
  }

  /** Maps the parcels of each of the layout's partitions. */
  <T> JavaRDD<T> mapParcels(
      Function2<Integer, Iterator<Tuple2<Integer, byte[]>>, Iterator<T>> map) {
    return partitions(0, layout.partitions()).mapPartitionsWithIndex(map, false);
  }

  /** What was sent to the extra partitions. */
  JavaRDD<byte[]> tallies() {
    return partitions(layout.partitions(), shuffled.getNumPartitions()).map(Tuple2::_2);
  }

  /** Forgets how the files were made. A job that misses one of them then fails as a loss. */
  void cutLineage() {
    outbox.cutLineage();
  }

  /** Deletes the files. */
  void discard() {
    // Spark would clean the shuffles of the lineage too.
    cutLineage();
    if (!shuffled.context().isStopped()) {
      shuffled.cleanShuffleDependencies(/* blocking= */ true);
    }
  }

  private JavaRDD<Tuple2<Integer, byte[]>> partitions(int from, int to) {
    Function1<Object, Object> isWanted =
        (Function1<Object, Object> & Serializable) index -> (int) index >= from && (int) index < to;
    return PartitionPruningRDD.create(shuffled, isWanted).toJavaRDD();
  }
}
