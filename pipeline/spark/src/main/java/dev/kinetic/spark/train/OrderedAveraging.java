package dev.kinetic.spark.train;

import java.io.Serializable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.deeplearning4j.spark.api.RDDTrainingApproach;
import org.deeplearning4j.spark.api.Repartition;
import org.deeplearning4j.spark.impl.graph.SparkComputationGraph;
import org.deeplearning4j.spark.impl.multilayer.SparkDl4jMultiLayer;
import org.deeplearning4j.spark.impl.paramavg.ParameterAveragingTrainingMaster;
import org.deeplearning4j.spark.impl.paramavg.ParameterAveragingTrainingResult;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.DataSet;
import scala.Tuple2;

/** DL4J's parameter averaging for one period on given partitions, with sums in a fixed order. */
final class OrderedAveraging extends ParameterAveragingTrainingMaster {
  OrderedAveraging(int workers, int batchSize, int steps) {
    super(
        new Builder(workers, batchSize)
            .batchSizePerWorker(batchSize)
            .averagingFrequency(steps)
            .saveUpdater(true)
            .workerPrefetchNumBatches(0)
            .repartionData(Repartition.Never)
            .rddTrainingApproach(RDDTrainingApproach.Direct));
  }

  /** DL4J would first cache, count and split the minibatches, which are made as they are used. */
  @Override
  public void executeTraining(SparkDl4jMultiLayer network, JavaRDD<DataSet> minibatches) {
    doIteration(network, minibatches, 1, 1);
  }

  /** Spark adds results as they arrive, and the order of three or more changes the last bit. */
  @Override
  protected void processResults(
      SparkDl4jMultiLayer network,
      SparkComputationGraph graph,
      JavaRDD<ParameterAveragingTrainingResult> results,
      int split,
      int splits) {
    JavaRDD<ParameterAveragingTrainingResult> ordered =
        results.getNumPartitions() <= 2
            ? results
            : results
                .mapToPair(result -> new Tuple2<>(TaskContext.getPartitionId(), new Parcel(result)))
                .repartitionAndSortWithinPartitions(new HashPartitioner(1))
                .map(sorted -> sorted._2().result());
    super.processResults(network, graph, ordered, split, splits);
  }

  /** A worker's result in a form that can be shuffled, which DL4J's own cannot. */
  private record Parcel(INDArray parameters, INDArray optimizerState, double score)
      implements Serializable {
    Parcel(ParameterAveragingTrainingResult result) {
      this(result.getParameters(), result.getUpdaterState(), result.getScore());
    }

    ParameterAveragingTrainingResult result() {
      // The last three are what listeners stored, and there are none.
      return new ParameterAveragingTrainingResult(
          parameters, optimizerState, score, null, null, null);
    }
  }
}
