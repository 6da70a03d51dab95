package dev.kinetic.submit;

import dev.kinetic.spark.train.NetworkTransformer;
import java.io.IOException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A user's own job: it saves a pipeline with a network, loads it, and prints some controls. */
public final class TransformerJob {
  private TransformerJob() {}

  /** Takes a run folder, and a place for the pipeline. */
  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark = SparkSession.builder().getOrCreate()) {
      NetworkTransformer network = NetworkTransformer.fromRun(spark, arguments[0], "gain");
      VectorAssembler pair =
          new VectorAssembler().setInputCols(network.featureNames()).setOutputCol("features");
      Dataset<Row> pairs = spark.read().parquet(arguments[0] + "/samples/test-000000.parquet");
      new Pipeline().setStages(new PipelineStage[] {pair, network}).fit(pairs).save(arguments[1]);
      PipelineModel loaded = PipelineModel.load(arguments[1]);
      for (Row row : loaded.transform(pairs).select("control").collectAsList()) {
        System.out.println(row.get(0));
      }
    }
  }
}
