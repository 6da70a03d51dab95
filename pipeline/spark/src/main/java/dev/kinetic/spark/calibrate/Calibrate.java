package dev.kinetic.spark.calibrate;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.NullNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.population.StoredRecording;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Tables;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** Fits a model's parameters to the stored recording, and says how far the fit can be trusted. */
public final class Calibrate implements Stage {
  /** The rates in the sample of frames on which the search starts, and which the figures show. */
  private static final int SAMPLE_STEPS = 20_000;

  /** A frame's 10⁹ pairs take some seconds, in one task and for each parameter. */
  private static final int MOST_AGENTS_IN_PAIRS = 1 << 15;

  /** Noise in tracked positions alone gives a correlation of −1/2 or −2/3. */
  private static final double JITTER = -0.2;

  private final Scenario scenario;
  private final CalibrationSettings settings;
  private final Problem problem;

  public Calibrate(Scenario scenario, CalibrationSettings settings) {
    this.scenario = scenario;
    this.settings = settings;
    problem = scenario.problem();
  }

  @Override
  public String output() {
    return CalibrationSettings.OUTPUT;
  }

  /** The fitted scenario repeats every key that the user gave. */
  @Override
  public ResolvedKeys settings() {
    return new ResolvedKeys(settings.written())
        .with(scenario.keys().under("model", "observables", "seed", "calibration.fit"));
  }

  @Override
  public List<String> inputs() {
    return List.of(StoredRecording.OUTPUT);
  }

  @Override
  public void write(StageContext context, Draft draft) {
    StoredRecording recording = StoredRecording.open(context.folder());
    JavaRDD<Frame> frames = FrameReader.of(context, recording, problem.shape());
    Survey survey = Survey.of(frames, problem);
    requireFewPairs(survey.mostAgents());
    JavaRDD<Frame> usable = survey.usable(frames, problem);
    double[] sampled = survey.timesOfSample(SAMPLE_STEPS);
    JavaRDD<Frame> sample = at(usable, sampled).persist(StorageLevel.MEMORY_AND_DISK());
    try {
      if (sample.isEmpty()) {
        throw new InputException(
            settings.file().path()
                + (survey.steps() == 0
                    ? ": no frame has two agents to fit; all agents must be recorded at the same times"
                    : ": every agent is so near a reflecting wall that it may have bounced; leave out model.domain"));
      }
      Unknowns unknowns = new Unknowns(problem, settings.fit());
      Likelihood likelihood =
          new Likelihood(
              unknowns,
              sampled.length == survey.timesWithRates().length ? sample : usable,
              Blocks.of(survey.timesWithRates()),
              Predictor.together(survey.mostAgents()));
      Estimation estimation =
          new Estimation(
              likelihood, sample, line -> context.progress().update(output() + ": " + line));
      Trial fit = estimation.fit();
      Estimates estimates = new Estimates(unknowns, fit);
      judge(estimation, fit, survey, draft);
      estimates.doubts().forEach(draft::warn);
      draft.detail("parameters", estimates.byName());
      draft.detail("undetermined", estimates.open());

      Problem best = unknowns.problem(fit.values());
      Curves curves = new Curves(draft.table("curves"));
      compareSteps(best, inOrder(sample), survey, curves, draft);
      List<Frame> replayed = inOrder(at(frames, Replay.times(survey, recording.dt())));
      if (!Replay.addTo(curves, best, replayed, recording.dt(), scenario.seed())) {
        draft.warn(
            "run from the first frame at the recording's time step, the fitted model diverges");
      }

      writeFirstFrame(context, draft, replayed.get(0), recording.hasTextIds());
      FittedScenario fitted = new FittedScenario(settings.written());
      fitted.put(
          unknowns.byName(fit.values()),
          new Ranges(likelihood.on(sample), fit.values()).of(estimates, draft::warn));
      fitted.startFromRecording(recording.dt());
      context
          .storage()
          .write(draft.path(CalibrationSettings.FITTED), fitted.text().getBytes(UTF_8));
    } finally {
      sample.unpersist(false);
    }
  }

  private static void judge(Estimation estimation, Trial fit, Survey survey, Draft draft) {
    long steps = fit.total().steps();
    if (survey.loneSteps() > 0) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "left out %,d steps of agents that are alone in their frame",
              survey.loneSteps()));
    }
    if (steps < survey.steps()) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "left out %,d steps near a reflecting wall, where an agent may have bounced",
              survey.steps() - steps));
    }
    boolean hasConverged = estimation.hasConverged(fit);
    if (!hasConverged) {
      draft.warn(
          "the fit did not converge, so its intervals mean little; start from other values, or fit fewer parameters");
    }
    double r2 = estimation.heldOutR2(fit);
    double alone = estimation.heldOutR2(fit, Predictor.alone(survey.mostAgents(), survey.extent()));
    if (r2 <= alone) {
      draft.warn("on held-out frames, the interaction predicts no better than none");
    }
    draft.detail("steps", steps);
    draft.detail("converged", hasConverged);
    draft.detail("held_out_r2", orNull(r2));
    draft.detail("held_out_r2_no_interaction", orNull(alone));
  }

  private static void compareSteps(
      Problem fitted, List<Frame> frames, Survey survey, Curves curves, Draft draft) {
    Predictor together = Predictor.together(survey.mostAgents()).of(fitted);
    try {
      new DistanceLaw(fitted, frames)
          .addTo(
              curves, together, Predictor.alone(survey.mostAgents(), survey.extent()).of(fitted));
    } catch (InputException notFinite) {
      draft.warn(
          "there is no law against distance, since with no interaction " + notFinite.getMessage());
    }
    Residuals residuals = new Residuals(frames, together);
    residuals.addTo(curves);
    draft.detail("autocorrelation", orNull(residuals.autocorrelation()));
    double ofMoves = Autocorrelation.ofMoves(frames, fitted);
    if (ofMoves < JITTER) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "an agent's move has a correlation of %.2f with its next, so it jumps to and fro. Either the ids do not follow the agents, or the tracked positions are noisy; the fit then describes the tracker, and a larger calibration.every only helps with noise",
              ofMoves));
    } else if (residuals.autocorrelation() < JITTER) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "an agent's residual has a correlation of %.2f with its next, as from noise in the tracked positions, which biases the fit; raise calibration.every",
              residuals.autocorrelation()));
    }
  }

  private void requireFewPairs(int agents) {
    boolean meetsAll =
        problem.motionSeesPartner()
            || problem.termsOfMotion().ranges().contains(Double.POSITIVE_INFINITY);
    if (meetsAll && agents > MOST_AGENTS_IN_PAIRS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s has a frame of %,d agents, but a model in which all meet all can be fitted to %,d at most; write its interaction with others(f, range)",
              settings.file().path(),
              agents,
              MOST_AGENTS_IN_PAIRS));
    }
  }

  private static Object orNull(double value) {
    return Double.isFinite(value) ? value : NullNode.getInstance();
  }

  private static List<Frame> inOrder(JavaRDD<Frame> few) {
    return few.collect().stream().sorted(Comparator.comparingDouble(Frame::time)).toList();
  }

  /** The frames at some times, which are in order. */
  private static JavaRDD<Frame> at(JavaRDD<Frame> frames, double[] times) {
    return frames.filter(frame -> Arrays.binarySearch(times, frame.time()) >= 0);
  }

  private void writeFirstFrame(StageContext context, Draft draft, Frame frame, boolean hasTextIds) {
    Tables.write(
        context.storage(),
        Tables.part(draft.path(FittedScenario.FIRST_FRAME), 0),
        StoredPopulation.columns(problem.shape(), hasTextIds),
        table -> {
          for (int agent = 0; agent < frame.agents(); agent++) {
            int own = agent;
            double[] row = Arrays.stream(frame.rows()).mapToDouble(column -> column[own]).toArray();
            StoredPopulation.put(table, frame.ids()[agent], hasTextIds, row).endRow();
          }
        });
  }
}
