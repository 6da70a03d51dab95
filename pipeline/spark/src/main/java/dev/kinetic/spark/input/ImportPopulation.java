package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Checks a user's CSV or Parquet population in parallel, and copies it to the run folder. */
public final class ImportPopulation implements Stage {
  private static final int FILES_PREVIEWED = 4;
  private static final int ROWS_PREVIEWED = 20_000;

  private final RunFolder folder;
  private final String location;
  private final WantedAgents wanted;
  private final ResolvedKeys keys;
  private final PopulationFiles files;
  private @Nullable Fingerprint fingerprint;

  /** Finds a scenario's files, and refuses those that lack a column, which needs no Spark. */
  public ImportPopulation(RunFolder folder, Scenario scenario) {
    this(
        folder,
        file(scenario).path(),
        WantedAgents.of(scenario.problem(), file(scenario).reading()),
        scenario.keys());
  }

  ImportPopulation(RunFolder folder, String location, WantedAgents wanted, ResolvedKeys keys) {
    this.folder = folder;
    this.location = location;
    this.wanted = wanted;
    this.keys = keys;
    files = new PopulationFiles(folder.storage(), location, wanted);
  }

  /** Refuses what the first rows of the first files show to be wrong, without Spark. */
  public void preview(Consumer<String> warnings) {
    files.warnings().forEach(warnings);
    List<Census> heads = new ArrayList<>();
    for (Piece file :
        files.pieces().stream().map(Piece::whole).distinct().limit(FILES_PREVIEWED).toList()) {
      heads.add(Census.of(folder.storage(), file, ROWS_PREVIEWED));
      Census.sum(heads).refuseSeveralFrames(location);
      double[] row = new double[wanted.shape().rowWidth()];
      try (AgentRows rows = file.open(folder.storage())) {
        for (int count = 0; count < ROWS_PREVIEWED && rows.nextRow(); count++) {
          if (rows.isKept()) {
            rows.readRow(row);
          }
        }
      }
    }
  }

  @Override
  public String output() {
    return StoredPopulation.OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    Map<String, String> settings =
        new HashMap<>(
            keys.under("model.traits", "simulation.initial")
                .without("simulation.initial.file")
                .values());
    if (!wanted.walls().isEmpty()) {
      settings.putAll(keys.under("model.domain").values());
    }
    settings.put("model.order", Integer.toString(wanted.shape().order()));
    settings.put("model.dimension", Integer.toString(wanted.shape().dimension()));
    settings.put(Fingerprint.KEY, '"' + fingerprint().content() + '"');
    return new ResolvedKeys(settings);
  }

  @Override
  public List<String> inputs() {
    return List.of();
  }

  @Override
  public void write(StageContext context, Draft draft) {
    JavaSparkContext spark = context.javaSpark();
    Storage storage = context.storage();
    files.warnings().forEach(draft::warn);
    PopulationIndex index = PopulationIndex.of(spark, storage, files.pieces(), files.tasks());
    Census census = index.census();
    census.refuseSeveralFrames(location);
    if (!wanted.reading().where().isEmpty()) {
      context.progress().say(output() + ": " + kept(census));
      draft.detail("rows_read", census.rows());
    }
    requireCount(census);
    long bytes = census.agents() * Double.BYTES * (wanted.shape().rowWidth() + 1);
    Disks.requireRoom(storage, draft.root(), bytes, "the agents");
    JavaRDD<Piece> pieces =
        spark.parallelize(index.pieces(), Math.min(files.tasks(), index.pieces().size()));
    PartWriter writer = new PartWriter(storage, draft.root(), wanted.shape(), census.hasTextIds());
    List<String> faults = pieces.flatMap(writer::copy).collect();
    if (!faults.isEmpty()) {
      throw new InputException(faults.get(0));
    }
    if (index.pieces().get(0).columns().hasIds()) {
      new RepeatedIds(storage, census.hasTextIds()).refuseAny(pieces);
    }
    draft.detail("source", location);
    fingerprint().recordIn(draft);
    StoredPopulation.describe(draft, census.agents(), census.hasTextIds());
  }

  private static Initial.File file(Scenario scenario) {
    return (Initial.File) scenario.simulation().initial();
  }

  private Fingerprint fingerprint() {
    if (fingerprint == null) {
      fingerprint = Fingerprint.of(folder, files.chosen());
    }
    return fingerprint;
  }

  private String kept(Census census) {
    String rows =
        String.format(Locale.ROOT, "kept %,d of %,d rows", census.agents(), census.rows());
    return files.chosen().size() == files.filesFound()
        ? rows
        : rows + ", in " + files.chosen().size() + " of " + files.filesFound() + " files";
  }

  private void requireCount(Census census) {
    if (census.agents() >= 2 && census.agents() <= Rounds.MAX_AGENTS) {
      return;
    }
    throw new InputException(
        (location + ": a simulation takes from 2 to " + Rounds.MAX_AGENTS)
            + (" rows of agents, not " + census.agents())
            + (census.agents() < 2 && census.rows() > census.agents()
                ? "; in the rows that simulation.initial.where leaves out, "
                    + census.describeLeftOut()
                : ""));
  }
}
