package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.networks.ControlledPopulations;
import dev.kinetic.spark.networks.NetworkFiles;
import dev.kinetic.spark.networks.PairVector;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * A trained network as a stage of a Spark ML pipeline. It reads a vector (x, x*, v, v*, Δt) and
 * appends the vector (u, u*), whatever the network learns. It needs no native library.
 *
 * <p>Where agents have traits, the vector goes on with the first agent's and then its partner's.
 * For a policy, and where the actuation changes with time, it ends with t, which is 0 if left out.
 *
 * <p>A policy that sees means, neighbours or an uncertain parameter reads one agent a row instead:
 * (x, v, traits, t, those parameters), and appends its u. The rows that agree in t and in the
 * parameters are one population, which one task holds in memory, so the rows change their order.
 */
@Stable
public final class NetworkTransformer extends Transformer implements MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final NetworkFile file;
  private final PairVector input;
  private final ControlledPopulations populations;
  private final Controller controller;
  private final Param<String> inputCol;
  private final Param<String> outputCol;

  private NetworkTransformer(String uid, NetworkFile file) {
    this.uid = uid;
    this.file = file;
    Problem problem = Problem.fromKeys(file.trainedFor());
    input = PairVector.of(problem, file.network().learns());
    populations = ControlledPopulations.of(file, problem);
    controller = file.controller(problem);
    inputCol = new Param<>(uid, "inputCol", "the vector of a pair's state and then dt");
    outputCol = new Param<>(uid, "outputCol", "the vector of both agents' controls");
    setDefault(inputCol, "features");
    setDefault(outputCol, "control");
  }

  /**
   * The network of this name in a run folder, which is any Hadoop path.
   *
   * @throws InputException if the folder holds no such network, or a damaged one
   */
  public static NetworkTransformer fromRun(SparkSession spark, String runFolder, String network) {
    RunFolder folder = RunFolder.open(runFolder, spark.sparkContext().hadoopConfiguration());
    return new NetworkTransformer(
        Identifiable.randomUID("kinetic"), StoredControllers.read(folder, network));
  }

  /** A transformer that {@link #save} stored. */
  public static NetworkTransformer load(String path) {
    return read().load(path);
  }

  /** The reader, which Spark also finds by this name when it loads a pipeline. */
  public static MLReader<NetworkTransformer> read() {
    return new Reader();
  }

  /** The order of the input vector, as columns of the samples: for a {@code VectorAssembler}. */
  public String[] featureNames() {
    return (populations.areNeeded() ? populations.names() : input.names()).toArray(String[]::new);
  }

  /** The name of the vector column that it reads, by default {@code features}. */
  public Param<String> inputCol() {
    return inputCol;
  }

  /** The name of the vector column that it appends, by default {@code control}. */
  public Param<String> outputCol() {
    return outputCol;
  }

  /** The value of {@link #inputCol}. */
  public String getInputCol() {
    return getOrDefault(inputCol);
  }

  /** The value of {@link #outputCol}. */
  public String getOutputCol() {
    return getOrDefault(outputCol);
  }

  /** Sets {@link #inputCol}, and returns this transformer. */
  public NetworkTransformer setInputCol(String name) {
    set(inputCol, name);
    return this;
  }

  /** Sets {@link #outputCol}, and returns this transformer. */
  public NetworkTransformer setOutputCol(String name) {
    set(outputCol, name);
    return this;
  }

  @Override
  public String uid() {
    return uid;
  }

  /**
   * Throws {@link InputException} if the input column is no vector, or the output column exists.
   */
  @Override
  public StructType transformSchema(StructType schema) {
    List<String> names = List.of(schema.fieldNames());
    if (!names.contains(getInputCol())
        || !schema.apply(getInputCol()).dataType().equals(SQLDataTypes.VectorType())) {
      throw new InputException(
          ("the network needs a vector column " + getInputCol())
              + (", assembled from " + String.join(", ", featureNames())));
    }
    if (names.stream().anyMatch(getOutputCol()::equalsIgnoreCase)) {
      throw new InputException("the column " + getOutputCol() + " exists; call setOutputCol");
    }
    return schema.add(getOutputCol(), SQLDataTypes.VectorType(), false);
  }

  /**
   * A row whose vector has the wrong length, a value that is not finite or Δt ≤ 0 fails its task.
   */
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    StructType schema = transformSchema(dataset.schema());
    int column = schema.fieldIndex(getInputCol());
    if (populations.areNeeded()) {
      return populations.control(dataset.toDF(), column, Encoders.row(schema));
    }
    if (!Problem.fromKeys(file.trainedFor()).actuation().populationTerms().isEmpty()) {
      throw new InputException("a row's pair is too few for the mean or others in model.actuation");
    }
    PairVector of = input;
    Controller law = controller;
    MapPartitionsFunction<Row, Row> control = rows -> of.control(rows, column, law);
    return dataset.toDF().mapPartitions(control, Encoders.row(schema));
  }

  @Override
  public NetworkTransformer copy(ParamMap extra) {
    return copyValues(new NetworkTransformer(uid, file), extra);
  }

  /** Writes Spark's metadata, and {@code network.json} beside it. */
  @Override
  public MLWriter write() {
    return new DefaultParamsWriter(this) {
      @Override
      public void saveImpl(String path) {
        super.saveImpl(path);
        NetworkFiles.write(new Storage(sc().hadoopConfiguration()), new Path(path), file);
      }
    };
  }

  private static final class Reader extends MLReader<NetworkTransformer> {
    @Override
    public NetworkTransformer load(String path) {
      DefaultParamsReader.Metadata metadata =
          DefaultParamsReader.loadMetadata(path, sc(), NetworkTransformer.class.getName());
      NetworkFile file = NetworkFiles.read(new Storage(sc().hadoopConfiguration()), new Path(path));
      NetworkTransformer loaded = new NetworkTransformer(metadata.uid(), file);
      metadata.getAndSetParams(loaded, Option.empty());
      return loaded;
    }
  }
}
