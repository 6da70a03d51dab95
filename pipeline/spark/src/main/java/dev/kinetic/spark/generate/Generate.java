package dev.kinetic.spark.generate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** Solves the two-agent problem at random states: the paper's Algorithm 2. */
public record Generate(Scenario scenario) implements Stage {
  public static final String OUTPUT = "samples";

  public Generate {
    if (!Formulas.populationTerms(scenario.model()).isEmpty()) {
      throw new InputException(
          "samples are single pairs, which are too few for the mean or others in the model's coefficients; a network with learns = policy needs no samples");
    }
  }

  @Override
  public String output() {
    return OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    return scenario.pairKeys().with(scenario.keys().under("seed", "samples"));
  }

  @Override
  public void write(StageContext context, Draft draft) {
    SampleFiles files = files();
    Storage storage = context.storage();
    Path table = draft.root();
    Disks.requireRoom(storage, context.folder().root(), files.bytes(), "the samples");
    context
        .javaSpark()
        .parallelize(IntStream.range(0, files.count()).boxed().toList(), files.tasks())
        .foreach(index -> files.write(storage, table, index));
    files.splits().forEach(split -> draft.detail(split.name(), split.rows()));
  }

  /** The size of the samples on disk. */
  public long bytes() {
    return files().bytes();
  }

  private SampleFiles files() {
    return new SampleFiles(scenario.model(), scenario.samples(), scenario.seed());
  }
}
