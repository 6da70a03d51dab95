package dev.kinetic.spark.fitting;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/**
 * Sums up an RDD in an order that depends on its partitions alone. Spark's {@code treeAggregate}
 * merges results as they arrive, which changes the last bits from run to run.
 */
public final class FixedTree {
  /** The most results that one task, or the driver, merges. */
  private static final int BRANCHES = 16;

  private FixedTree() {}

  /** Sums up each partition in its own task, and merges neighbours until one sum is left. */
  public static <T, S> S reduce(JavaRDD<T> items, Function<Iterator<T>, S> sumUp, Merge<S> merge) {
    JavaRDD<S> sums = items.mapPartitions(own -> List.of(sumUp.call(own)).iterator());
    while (sums.getNumPartitions() > BRANCHES) {
      int groups = (sums.getNumPartitions() + BRANCHES - 1) / BRANCHES;
      sums =
          sums.mapToPair(sum -> new Tuple2<>(key(TaskContext.getPartitionId(), groups), sum))
              .repartitionAndSortWithinPartitions(new HashPartitioner(groups))
              .values()
              .mapPartitions(neighbours -> List.of(fold(neighbours, merge)).iterator());
    }
    return fold(sums.collect().iterator(), merge);
  }

  /** Merges two sums, and may change the first. */
  @FunctionalInterface
  public interface Merge<S> extends Serializable {
    S apply(S first, S second);
  }

  private static <S> S fold(Iterator<S> sums, Merge<S> merge) {
    S total = sums.next();
    while (sums.hasNext()) {
      total = merge.apply(total, sums.next());
    }
    return total;
  }

  /** Neighbours share its remainder, and so their partition, in which it keeps their order. */
  private static int key(int place, int groups) {
    return place % BRANCHES * groups + place / BRANCHES;
  }
}
