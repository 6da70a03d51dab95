package dev.kinetic.spark.simulate;

import java.util.Objects;
import org.apache.spark.Dependency;
import org.apache.spark.OneToOneDependency;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.collection.immutable.List;
import scala.collection.immutable.List$;
import scala.collection.immutable.Seq;
import scala.reflect.ClassTag;

/**
 * The parcels that enter a shuffle, with a lineage that can be cut once they are written.
 *
 * <p>Left alone, Spark answers a lost file by computing every earlier shuffle again, and keeps them
 * all until the job ends. Past the cut it finds only a {@link LostStateException}.
 *
 * <p>Spark's {@code Seq} is the general one under Scala 2.12 and the immutable one under 2.13. An
 * override that returns the immutable one serves both, and no call to Spark may take or give one.
 */
final class Outbox extends RDD<Tuple2<Integer, Object>> {
  private static final long serialVersionUID = 1L;

  private final transient Partition[] senders;
  private volatile @Nullable RDD<Tuple2<Integer, Object>> source;

  /** RDD would hold on to the parent that its constructor gets, so that is an empty one. */
  Outbox(RDD<Tuple2<Integer, Object>> source) {
    super(source.context().emptyRDD(ClassTag.Any()), ClassTag.apply(Tuple2.class));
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
    List<Dependency<?>> none = List$.MODULE$.empty();
    return source == null ? none : none.$colon$colon(new OneToOneDependency<>(source));
  }

  /**
   * The scheduler asks this before it makes a task, so the job fails on the driver. A task that
   * failed would count against its executor, which Spark might then exclude.
   */
  @Override
  public Seq<String> getPreferredLocations(Partition sender) {
    if (source == null) {
      throw new LostStateException();
    }
    return List$.MODULE$.empty();
  }

  @Override
  public Iterator<Tuple2<Integer, Object>> compute(Partition sender, TaskContext task) {
    return Objects.requireNonNull(source).iterator(sender, task);
  }
}
