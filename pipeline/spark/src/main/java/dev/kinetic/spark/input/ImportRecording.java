package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.population.StoredRecording;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** Checks a user's recording, and copies it to the run folder with its differences, by frame. */
public final class ImportRecording extends Import {
  private static final String CONTENT = "calibration.file.content";

  private final int every;

  /** How many rows were sampled, how many of those have a state, and how many a rate too. */
  private record Counts(long rows, long states, long rates) implements Serializable {
    Counts plus(Counts more) {
      return new Counts(rows + more.rows, states + more.states, rates + more.rates);
    }
  }

  public ImportRecording(RunFolder folder, Scenario scenario, CalibrationSettings calibration) {
    super(
        folder,
        calibration.file().path(),
        WantedAgents.of(scenario.problem(), calibration.file().reading())
            .recorded(calibration.file().reading().where()),
        scenario.problem().domain(),
        scenario.keys());
    every = calibration.every();
  }

  @Override
  public String output() {
    return StoredRecording.OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    Map<String, String> settings =
        new HashMap<>(
            keys.under(
                    "model.order", "model.dimension", "model.traits", "model.domain", "calibration")
                .without("calibration.file", "calibration.fit")
                .values());
    settings.put(CONTENT, '"' + fingerprint(files, CONTENT).content() + '"');
    return new ResolvedKeys(settings);
  }

  @Override
  public void write(StageContext context, Draft draft) {
    files.warnings().forEach(draft::warn);
    Recording recording = new Recording(context, files);
    Census census = recording.census();
    census.reportSkipped(draft);
    if (census.agents() == 0) {
      throw new InputException(
          location + " has no row of an agent" + census.describeLeftOut(wanted));
    }
    double[] frames = recording.frames();
    FrameClock clock = FrameClock.of(frames, every);
    requireFrames(frames.length, clock);
    Shape shape = wanted.shape();
    int numbers = StoredRecording.columns(shape, false).size();
    Disks.requireRoom(
        context.storage(),
        draft.root(),
        census.agents() / every * Double.BYTES * numbers,
        "the recording");
    Writer writer =
        new Writer(
            context.storage(),
            draft.root(),
            shape,
            census.hasTextIds(),
            frames[0],
            wanted.timePerFrame());
    Counts counts =
        recording
            .follow(clock, domain, Recording.Order.BY_FRAME)
            .mapPartitionsWithIndex(
                (part, rows) -> List.of(writer.write(part, rows)).iterator(), false)
            .fold(new Counts(0, 0, 0), Counts::plus);
    recording.requireSound();
    if (counts.rates == 0) {
      throw new InputException(
          (location
                  + ": no id stands in "
                  + framesNeeded()
                  + " frames that follow each other; are ")
              + (Cells.quote(columnName(files.columns().id())) + " the ids, and ")
              + (Cells.quote(columnName(files.columns().frame()))
                  + " the frames that all agents share?"));
    }
    double dt = clock.spacing() * wanted.timePerFrame();
    context.progress().say(output() + ": " + describe(census, clock, counts, dt));
    if (wanted.reading().timePerFrame() == 0) {
      draft.warn(
          "calibration.time-per-frame is not set, so one unit of "
              + Cells.quote(columnName(files.columns().frame()))
              + " is one unit of time");
    }
    draft.detail("source", location);
    draft.detail("rows_read", census.rows());
    draft.detail("rows", counts.states);
    draft.detail("steps", counts.rates);
    draft.detail("frames", clock.size());
    draft.detail("gaps", clock.gaps());
    fingerprint(files, CONTENT).recordIn(draft);
    StoredRecording.describe(draft, dt, census.hasTextIds());
  }

  private int framesNeeded() {
    return files.columns().lacksVelocities() ? 3 : 2;
  }

  private void requireFrames(int all, FrameClock clock) {
    if (clock.size() >= framesNeeded()) {
      return;
    }
    throw new InputException(
        (location + " has " + (all == 1 ? "a single frame" : all + " frames") + " in column ")
            + Cells.quote(columnName(files.columns().frame()))
            + (clock.size() < all ? ", of which calibration.every leaves " + clock.size() : "")
            + (", but a fit takes " + framesNeeded() + " or more")
            + (framesNeeded() == 3 ? ", as the velocities come from the positions" : ""));
  }

  private String describe(Census census, FrameClock clock, Counts counts, double dt) {
    return String.format(
        Locale.ROOT,
        "%,d of %,d rows, in %,d frames of column %s, %.6g apart in time, with %,d gaps. They give %,d steps%s",
        counts.rows,
        census.rows(),
        clock.size(),
        Cells.quote(columnName(files.columns().frame())),
        dt,
        clock.gaps(),
        counts.rates,
        files.columns().lacksVelocities()
            ? String.format(
                Locale.ROOT,
                "; %,d rows end a track, and have no velocity",
                counts.rows - counts.states)
            : "");
  }

  private String columnName(int column) {
    return files.columns().header().get(column);
  }

  private record Writer(
      Storage storage,
      Path table,
      Shape shape,
      boolean hasTextIds,
      double firstFrame,
      double timePerFrame)
      implements Serializable {
    Counts write(int part, Iterator<Sighting> sightings) {
      long rows = 0;
      long states = 0;
      long rates = 0;
      try (TableWriter writer =
          Tables.create(
              storage, Tables.part(table, part), StoredRecording.columns(shape, hasTextIds))) {
        for (; sightings.hasNext(); rows++) {
          Sighting agent = sightings.next();
          if (agent.hasState()) {
            writer.putDouble((agent.frame() - firstFrame) * timePerFrame);
            StoredPopulation.put(writer, agent.id(), hasTextIds, agent.row())
                .putDouble(agent.dt())
                .putDoubles(agent.rate(), 0, shape.dimension())
                .endRow();
            states++;
            rates += agent.hasRate() ? 1 : 0;
          }
        }
        writer.finish();
      }
      return new Counts(rows, states, rates);
    }
  }
}
