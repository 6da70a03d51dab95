package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Checks a user's CSV or Parquet population in parallel, and copies it to the run folder. */
public final class ImportPopulation implements Stage {
  public static final String OUTPUT = "population";

  private final String location;
  private final Shape shape;
  private final PopulationFiles files;
  private @Nullable ResolvedKeys settings;

  /** Finds the file, or the files in the folder, at a Hadoop path. */
  public ImportPopulation(Storage storage, String location, Shape shape) {
    this.location = location;
    this.shape = shape;
    files = new PopulationFiles(storage, location, shape);
  }

  /** Refuses files that lack a column, which needs no Spark. */
  public void checkHeaders(Consumer<String> warnings) {
    files.cut(1, warnings);
  }

  @Override
  public String output() {
    return OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    if (settings == null) {
      settings =
          new ResolvedKeys(
              Map.of(
                  "model.order", Integer.toString(shape.order()),
                  "model.dimension", Integer.toString(shape.dimension()),
                  "simulation.initial.file.content", '"' + files.fingerprint() + '"'));
    }
    return settings;
  }

  @Override
  public List<String> inputs() {
    return List.of();
  }

  @Override
  public void write(StageContext context, Draft draft) {
    JavaSparkContext spark = context.javaSpark();
    List<Piece> pieces = files.cut(spark.defaultParallelism(), draft::warn);
    PopulationIndex survey = PopulationIndex.of(spark, context.storage(), pieces, shape.width());
    if (survey.agents() < 2 || survey.agents() > Rounds.MAX_AGENTS) {
      throw new InputException(
          (location + ": a simulation takes from 2 to " + Rounds.MAX_AGENTS)
              + (" rows of agents, not " + survey.agents()));
    }
    JavaRDD<PopulationIndex.Placed> placed =
        spark.parallelize(survey.pieces(), survey.pieces().size());
    PartWriter writer = new PartWriter(context.storage(), draft.root(), shape, survey.hasTextIds());
    List<String> faults = placed.flatMap(writer::copy).collect();
    if (!faults.isEmpty()) {
      throw new InputException(faults.get(0));
    }
    if (pieces.get(0).hasIds()) {
      new RepeatedIds(context.storage(), shape.width()).refuseAny(placed);
    }
    draft.detail("source", location);
    draft.detail(StoredPopulation.AGENTS, survey.agents());
    draft.detail(StoredPopulation.TEXT_IDS, survey.hasTextIds());
  }
}
