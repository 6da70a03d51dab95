package dev.kinetic.jobs.calibrate;

import static dev.kinetic.jobs.calibrate.Tracks.DT;
import static dev.kinetic.jobs.calibrate.Tracks.overOthers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.spark.stage.SparkSessions;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

/** The right values are those written into each simulation. Every fit starts 3 times off. */
class KnownParametersTest extends CalibrationFixture {
  @Test
  void aBuiltInModelIsRecoveredFromPositionsInOtherUnits() throws IOException {
    Tracks.Law flock =
        (all, i, random) -> {
          double drift =
              overOthers(
                  all,
                  i,
                  (a, b) -> 1.5 * (b[1] - a[1]) / Math.pow(1 + Math.pow(b[0] - a[0], 2), 0.6));
          return new double[] {all[i][0] + DT * all[i][1], all[i][1] + DT * drift};
        };
    record(
        "frame,id,x,unused",
        Tracks.of(8, 20, 2, flock).stream().map(line -> scaled(line, 1000)).toList());

    JsonNode fit =
        fit(
            """
            model { name = cucker-smale, dimension = 1, parameters { strength = 4.5, beta = 0.2 } }
            calibration { fit = [strength, beta], scale = 0.001 }
            """);

    assertThat(value(fit, "strength")).isCloseTo(1.5, within(1e-7));
    assertThat(value(fit, "beta")).isCloseTo(0.6, within(1e-7));
    assertThat(fit.get("converged").asBoolean()).isTrue();
    assertThat(fit.get("held_out_r2").asDouble()).isCloseTo(1, within(1e-10));
    // With no alignment the drift is 0, which is also the mean of all accelerations.
    assertThat(fit.get("held_out_r2_no_interaction").asDouble()).isCloseTo(0, within(1e-9));
  }

  @Test
  void aMeanATraitAndTheNoiseAreFittedOnACircle() throws IOException {
    Tracks.Law clocks =
        (all, i, random) -> {
          double pull = overOthers(all, i, (a, b) -> Math.sin(Math.PI * (b[0] - a[0]))) * 19 / 20;
          double x =
              all[i][0]
                  + DT * (all[i][1] + 0.4 * pull)
                  + 0.05 * Math.sqrt(DT) * random.nextGaussian();
          return new double[] {x - 2 * Math.rint(x / 2), all[i][1]};
        };
    record("frame,id,x,omega", Tracks.of(20, 60, 2, clocks));

    JsonNode fit =
        fit(
            """
            model { name = custom, order = 1, dimension = 1, traits.omega = 0, noise = sigma
              force = "omega + k * (mean(sin(pi * x)) * cos(pi * x) - mean(cos(pi * x)) * sin(pi * x))"
              domain { box = [-1, 1], boundary = periodic }, parameters { k = 1.2, sigma = 0.017 } }
            calibration.fit = [k, sigma]
            """);

    assertThat(value(fit, "k")).isCloseTo(0.4, within(margin(fit, "k")));
    assertThat(value(fit, "sigma")).isCloseTo(0.05, within(margin(fit, "sigma")));
    // The standard error of a standard deviation, from n normal numbers, is σ/√(2n).
    assertThat(margin(fit, "sigma"))
        .isCloseTo(1.96 * 0.05 / Math.sqrt(2 * 20 * 59), withinPercentage(35));
  }

  @Test
  void theRangeOfNeighboursIsFittedThoughTheLawJumpsThere() throws IOException {
    Tracks.Law opinions =
        (all, i, random) -> {
          double drift =
              3 * overOthers(all, i, (a, b) -> Math.abs(b[0] - a[0]) < 0.4 ? b[0] - a[0] : 0);
          return new double[] {
            all[i][0] + DT * drift + 0.01 * Math.sqrt(DT) * random.nextGaussian()
          };
        };
    record("frame,id,x", Tracks.of(30, 30, 1, opinions));

    JsonNode fit =
        fit(
            """
            model { name = custom, order = 1, dimension = 1, force = "trust * others(x_other - x, radius)" }
            model.parameters { trust = 1, radius = 1.2 }, calibration.fit = [trust, radius]
            """);

    assertThat(value(fit, "trust")).isCloseTo(3, withinPercentage(3));
    assertThat(value(fit, "radius")).isCloseTo(0.4, withinPercentage(1));
    assertThat(fit.get("converged").asBoolean()).isTrue();
  }

  /** The dense model of {@link #aModelInJavaIsFittedThroughItsStep}. */
  public static final class Magnets implements ModelProvider {
    @Override
    public String name() {
      return "magnets";
    }

    @Override
    public int order() {
      return 1;
    }

    @Override
    public Map<String, Double> defaultParameters() {
      return Map.of("pull", 6.0, "decay", 0.17);
    }

    @Override
    public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
      double pull = parameters.get("pull");
      double decay = parameters.get("decay");
      return (state, dt, a, b) -> {
        for (int side = 0; side < 2; side++) {
          a[side][side] -= dt * (pull + decay);
          a[side][1 - side] += dt * pull;
        }
      };
    }
  }

  @Test
  void aModelInJavaIsFittedThroughItsStep() throws IOException {
    record("frame,id,x", Tracks.of(5, 10, 1, Tracks.consensus(0)));
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(ModelProvider.class.getName()), Magnets.class.getName());
    // Spark keeps the loader of the thread that starts it.
    SparkSessions.start("calibrate", Map.of("spark.master", "local[2]"));
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      JsonNode fit =
          fit("model { name = magnets, dimension = 1 }, calibration.fit = [pull, decay]");
      assertThat(value(fit, "pull")).isCloseTo(2, within(1e-6));
      assertThat(value(fit, "decay")).isCloseTo(0.5, within(1e-6));
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }

  @Test
  void aBounceIsNotTakenForAForce() throws IOException {
    Tracks.Law billiards =
        (all, i, random) -> {
          double x = all[i][0] + DT * all[i][1] / 2;
          double v = all[i][1] * (1 - 0.1 * DT);
          return Math.abs(x) > 1 ? new double[] {2 * Math.signum(x) - x, -v} : new double[] {x, v};
        };
    record("frame,id,x,unused", Tracks.of(20, 60, 2, billiards));
    String model =
        """
        model { name = custom, dimension = 1, self = "-drag", parameters.drag = 0.3 }
        model.domain { box = [-1, 1], boundary = reflecting }, calibration.fit = drag
        """;

    assertThat(calibrate(model).succeeded().err()).contains("steps near a reflecting wall");
    assertThat(value(summary(), "drag")).isCloseTo(0.1, within(1e-9));
  }

  /**
   * A constant drift is estimated by the mean rate. If each of 20 frames or 20 tracks shares one
   * shock of size 1, its standard error is 1/√20, where 400 independent rates would give 1/20.
   */
  @Test
  void anIntervalWidensForWhatAFrameOrATrackShares() throws IOException {
    Random random = new Random(1);
    double[] shocks = random.doubles(20).map(any -> random.nextGaussian()).toArray();
    double expected = 2.093 * Math.sqrt(StatUtils.variance(shocks) / 20);
    String model =
        "model { name = custom, order = 1, dimension = 1, force = wind, parameters.wind = 3 }, calibration.fit = wind";
    for (boolean byFrame : List.of(true, false)) {
      List<String> rows = new ArrayList<>();
      for (int agent = 0; agent < 20; agent++) {
        double x = agent;
        for (int frame = 0; frame <= 20; frame++) {
          rows.add(frame + "," + agent + "," + x);
          x += DT * (1 + shocks[byFrame ? frame % 20 : agent]);
        }
      }
      record("frame,id,x", rows);

      JsonNode fit = fit(model);

      assertThat(value(fit, "wind")).isCloseTo(1 + StatUtils.mean(shocks), within(1e-6));
      // Some tracks share a group, so theirs is not quite the textbook's interval.
      assertThat(margin(fit, "wind")).isCloseTo(expected, withinPercentage(byFrame ? 0.1 : 25));
    }
  }

  /** 42,000 rates are enough to start on a sample of the frames. */
  @Test
  void aLongRecordingGivesTheSameBitsInAnyOrderOfRows() throws IOException {
    List<String> rows = Tracks.of(6, 7001, 1, Tracks.consensus(0.3));
    record("frame,id,x", rows);
    JsonNode fit = fit(CONSENSUS);
    Collections.shuffle(rows, new Random(1));
    record("frame,id,x", rows);

    assertThat(fit(CONSENSUS)).isEqualTo(fit);
    assertThat(value(fit, "pull")).isCloseTo(2, within(margin(fit, "pull")));
    assertThat(value(fit, "decay")).isCloseTo(0.5, within(margin(fit, "decay")));
    // The decay, fitted anew, takes over much of the pull. Left as it is, it would reach 0.04.
    assertThat(fit.get("held_out_r2_no_interaction").asDouble())
        .isBetween(0.05, fit.get("held_out_r2").asDouble() - 0.02);
  }

  private static String scaled(String line, double factor) {
    String[] cells = line.split(",", -1);
    cells[2] = Double.toString(factor * Double.parseDouble(cells[2]));
    return String.join(",", cells);
  }
}
