package dev.kinetic.spark.simulate;

import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.OneToOneDependency;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.collection.JavaConverters;
import scala.collection.Seq;
import scala.reflect.ClassTag;

/**
 * The parcels that enter a shuffle, with a lineage that can be cut once they are written.
 *
 * <p>Left alone, Spark answers a lost file by computing every earlier shuffle again, and keeps them
 * all until the job ends. Past the cut it finds only a {@link LostStateException}.
 */
final class Outbox extends RDD<Tuple2<Integer, byte[]>> {
  private static final long serialVersionUID = 1L;

  private final transient Partition[] senders;
  private @Nullable RDD<Tuple2<Integer, byte[]>> source;

  Outbox(RDD<Tuple2<Integer, byte[]>> source) {
    super(source.context(), sequence(List.of()), ClassTag.apply(Tuple2.class));
    this.source = source;
    senders = source.partitions();
  }

  void cutLineage() {
    source = null;
    clearDependencies();
  }

  @Override
  public Partition[] getPartitions() {
    return senders;
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    return sequence(source == null ? List.of() : List.of(new OneToOneDependency<>(source)));
  }

  @Override
  public Iterator<Tuple2<Integer, byte[]>> compute(Partition sender, TaskContext task) {
    if (source == null) {
      throw new LostStateException();
    }
    return source.iterator(sender, task);
  }

  private static Seq<Dependency<?>> sequence(List<Dependency<?>> dependencies) {
    return JavaConverters.asScalaBuffer(dependencies).toList();
  }
}
