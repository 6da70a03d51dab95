package dev.kinetic.jobs.calibrate;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a fit warns of, and what it refuses. */
class DoubtsTest extends CalibrationFixture {
  private final List<String> rows = Tracks.of(10, 40, 1, Tracks.consensus(0.1));

  @BeforeEach
  void recordConsensus() throws IOException {
    record("frame,id,x", rows);
  }

  @Test
  void parametersThatTheDataLeaveOpenAreNamedAndGetNoRange() throws IOException {
    double pull = value(fit(CONSENSUS), "pull");
    String err =
        calibrate(
                CONSENSUS
                    + """
                    model { attraction = "a * b", force = "far * (x > 100)", parameters { a = 1, b = 3, far = 1, pull = null } }
                    calibration.fit = [a, b, far, decay]
                    """,
                "--overwrite")
            .succeeded()
            .err();

    assertThat(err).contains("cannot tell a and b apart", "cannot determine far");
    JsonNode fit = summary();
    assertThat(fit.get("undetermined")).map(JsonNode::asText).containsExactly("a", "b", "far");
    assertThat(fit.at("/parameters/a/lower").isNull()).isTrue();
    assertThat(value(fit, "a") * value(fit, "b")).isCloseTo(pull, within(1e-3));
    assertThat(value(fit, "far")).isEqualTo(1);
    assertThat(Files.readAllLines(run().resolve("calibration/fitted.conf")))
        .filteredOn(line -> line.startsWith("uncertain"))
        .singleElement()
        .asString()
        .startsWith("uncertain.decay = [");
  }

  /** The data ask for a pull of 2, and the formula ends at 1, where it has no finite slope. */
  @Test
  void aFitThatDoesNotConvergeSaysSo() throws IOException {
    String bounded = CONSENSUS + "model { attraction = \"1 - sqrt(pull)\", parameters.pull = 0.5 }";

    assertThat(calibrate(bounded).succeeded().err()).contains("did not converge");
    assertThat(summary().get("converged").asBoolean()).isFalse();
  }

  /** So few frames leave the sign of the decay open, but its root has no meaning below 0. */
  @Test
  void aRangeEndsWhereTheModelBreaksDown() throws IOException {
    String err = calibrate(CONSENSUS + "model.self = \"-sqrt(decay)^2\"").succeeded().err();

    assertThat(err).contains("breaks down within the interval of decay");
    assertThat(summary().at("/parameters/decay/lower").asDouble()).isNegative();
    JsonNode settings =
        kinetic("check", run().resolve("calibration/fitted.conf"), "--json").json().get("settings");
    assertThat(settings.get("uncertain.decay").get(0).asDouble())
        .isBetween(0.0, value(summary(), "decay"));
  }

  @Test
  void idsThatDoNotFollowTheAgentsAreNoticed() throws IOException {
    assertThat(calibrate(CONSENSUS).succeeded().err()).doesNotContain("warning");
    Random random = new Random(1);
    List<String> mixed = new ArrayList<>();
    for (int row = 0; row < 400; row++) {
      mixed.add(row / 10 + "," + row % 10 + "," + random.nextGaussian());
    }
    record("frame,id,x", mixed);

    assertThat(calibrate(CONSENSUS, "--overwrite").succeeded().err())
        .contains("the ids do not follow");
  }

  @Test
  void aRecordingThatCannotBeFollowedIsRefused() throws IOException {
    record("frame,id,x", rows.subList(0, 10));
    assertThat(calibrate(CONSENSUS).refusal()).contains("a single frame in column \"frame\"");
    record("frame,fish,x", rows);
    assertThat(calibrate(CONSENSUS).refusal())
        .contains("no column id", "calibration.columns { id =");
    record("picture,id,x", rows);
    assertThat(calibrate(CONSENSUS).refusal()).contains("no column frame");
    record("frame,id,x", List.of("0,a,1", "0,b,2", "1,a,1", "1,b,2", "1,a,3"));
    assertThat(calibrate(CONSENSUS).refusal())
        .contains("row 6: the id \"a\" stands twice in one frame", "row 4");
    record("frame,id,x", List.of("0,a,1", "0,b,2", "1,c,1", "1,d,2"));
    assertThat(calibrate(CONSENSUS).refusal()).contains("no id stands in 2 frames");
    record("frame,id,x", List.of("0,a,NaN", "0,b,2", "1,a,1", "1,b,2"));
    assertThat(calibrate(CONSENSUS).refusal())
        .contains("row 2, column x", "calibration.incomplete = skip");
    assertThat(run().resolve("recording")).doesNotExist();
  }

  @Test
  void aNameThatNoFormulaOfTheMotionUsesIsRefused() throws IOException {
    assertThat(calibrate(CONSENSUS + "calibration.fit = [pul]").refusal())
        .contains("calibration.fit: no formula uses pul", "did you mean pull");
    assertThat(
            calibrate(CONSENSUS + "model.parameters.k = 1, cost.running = k, calibration.fit = k")
                .refusal())
        .contains("no formula of the drift or the noise uses k");
  }

  @Test
  void aStartAtWhichTheModelIsNotFiniteIsRefused() throws IOException {
    assertThat(calibrate(CONSENSUS + "model.attraction = \"log(r - pull)\"").refusal())
        .contains("not finite at the start", "pull = 6", "log(r - pull)", "at time 0");
    assertThat(
            calibrate(CONSENSUS + "model { noise = s, parameters.s = 0 }, calibration.fit = s")
                .refusal())
        .contains("s = 0", "model.noise is 0");
  }
}
