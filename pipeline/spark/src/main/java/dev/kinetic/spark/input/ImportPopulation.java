package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Checks a user's CSV or Parquet population in parallel, and copies it to the run folder. */
public final class ImportPopulation extends Import {

  /** The files, or all frames of them where the velocities come from the next frame. */
  private final PopulationFiles source;

  public ImportPopulation(RunFolder folder, Scenario scenario) {
    this(
        folder,
        file(scenario).path(),
        WantedAgents.of(scenario.problem(), file(scenario).reading()),
        scenario.problem().domain(),
        scenario.keys());
  }

  ImportPopulation(
      RunFolder folder, String location, WantedAgents wanted, Domain domain, ResolvedKeys keys) {
    super(folder, location, wanted, domain, keys);
    source =
        files.columns().lacksVelocities()
            ? new PopulationFiles(
                folder.storage(), location, wanted.recorded(files.columns().whereInAnyFrame()))
            : files;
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
    if (!wanted.walls().isEmpty() || files.columns().lacksVelocities()) {
      settings.putAll(keys.under("model.domain").values());
    }
    settings.put("model.order", Integer.toString(wanted.shape().order()));
    settings.put("model.dimension", Integer.toString(wanted.shape().dimension()));
    settings.put(Fingerprint.KEY, '"' + fingerprint(source, Fingerprint.KEY).content() + '"');
    return new ResolvedKeys(settings);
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
    census.reportSkipped(draft);
    requireCount(census);
    long bytes = census.agents() * Double.BYTES * (wanted.shape().rowWidth() + 1);
    Disks.requireRoom(storage, draft.root(), bytes, "the agents");
    JavaRDD<Piece> pieces = index.spread(spark, files.tasks());
    RowScan scan = new RowScan(storage, pieces);
    PartWriter writer = new PartWriter(storage, draft.root(), wanted.shape(), census.hasTextIds());
    long agents = census.agents();
    if (files.columns().lacksVelocities()) {
      agents = copyWithVelocities(context, draft, new Recording(context, files, index), writer);
    } else {
      writer.write(scan.map(writer::read));
      scan.requireSound();
    }
    if (files.columns().hasIds()) {
      new RepeatedIds(storage, census.hasTextIds()).refuseAny(pieces);
    }
    draft.detail("source", location);
    fingerprint(source, Fingerprint.KEY).recordIn(draft);
    StoredPopulation.describe(draft, agents, census.hasTextIds());
  }

  /** Copies those of the chosen agents that are in the next frame too, and counts them. */
  private long copyWithVelocities(
      StageContext context, Draft draft, Recording chosen, PartWriter writer) {
    double[] frames = chosen.frames();
    Recording all = new Recording(context, source);
    FrameClock clock = FrameClock.of(all.frames(), 1).around(frames);
    JavaRDD<Sighting> agents =
        all.follow(clock, domain, Recording.Order.AS_IN_FILE)
            .filter(agent -> agent.hasState() && Arrays.binarySearch(frames, agent.frame()) >= 0);
    long count =
        writer.write(
            agents
                .zipWithIndex()
                .map(agent -> new PartWriter.Agent(agent._2(), agent._1().id(), agent._1().row())));
    all.requireSound();
    if (count < 2) {
      throw new InputException(
          location
              + ": velocities come from the next frame, but "
              + count
              + " of the "
              + chosen.census().agents()
              + " agents are in it, and a simulation takes 2 or more; pick a frame that another follows");
    }
    if (count < chosen.census().agents()) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "left out %,d of %,d agents, which are not in the next frame and so have no velocity",
              chosen.census().agents() - count,
              chosen.census().agents()));
    }
    return count;
  }

  private static Initial.File file(Scenario scenario) {
    return (Initial.File) scenario.simulation().initial();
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
            + (census.agents() < 2 ? census.describeLeftOut(wanted) : ""));
  }
}
