package dev.kinetic.spark.simulate;

import dev.kinetic.core.population.Population;
import java.util.Collections;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;

/** A whole state on the cluster, from which each task can build its {@link Shard}. */
interface Shards {
  Layout layout();

  /** Gives each of the layout's partitions, with its index, to a task. */
  <T> JavaRDD<T> map(Function2<Integer, Shard, Iterator<T>> task);

  /** Frees the disk that the state takes. */
  default void discard() {}

  /** A population that tasks read for themselves: in ranges, or agent by agent if it is dealt. */
  record Read(JavaSparkContext spark, Population population, Layout layout) implements Shards {
    @Override
    public <T> JavaRDD<T> map(Function2<Integer, Shard, Iterator<T>> task) {
      // The closure must not hold this record, whose Spark context cannot travel.
      Population source = population;
      Layout places = layout;
      return spark
          .parallelize(Collections.nCopies(places.partitions(), 0), places.partitions())
          .mapPartitionsWithIndex(
              (index, unused) -> task.call(index, Shard.read(places, index, source)), false);
    }
  }
}
