package dev.kinetic.jobs.calibrate;

import static dev.kinetic.jobs.cli.Outcome.kinetic;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.cli.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Writes a recording and a scenario, and fits the one to the other. */
abstract class CalibrationFixture {
  /** The model of {@link Tracks#consensus}, from a start that is 3 times off. */
  static final String CONSENSUS =
      """
      model { name = custom, order = 1, dimension = 1, attraction = pull, self = "-decay" }
      model.parameters { pull = 6, decay = 1.5 }, calibration.fit = [pull, decay]
      """;

  @TempDir Path folder;

  Path run() {
    return folder.resolve("run");
  }

  void record(String header, List<String> rows) throws IOException {
    Files.write(
        folder.resolve("tracks.csv"), Stream.concat(Stream.of(header), rows.stream()).toList());
  }

  Outcome calibrate(String scenario, String... options) throws IOException {
    String usual = "calibration { file = tracks.csv, time-per-frame = " + Tracks.DT + " }\n";
    Path file = Files.writeString(folder.resolve("fit.conf"), usual + scenario);
    return kinetic("calibrate", file, "--out", run(), List.of(options));
  }

  JsonNode summary() throws IOException {
    return kinetic("summary", run(), "--json").json().get("calibration");
  }

  JsonNode fit(String scenario) throws IOException {
    calibrate(scenario, "--overwrite").succeeded();
    return summary();
  }

  static double value(JsonNode fit, String parameter) {
    return fit.at("/parameters/" + parameter + "/value").asDouble();
  }

  static double margin(JsonNode fit, String parameter) {
    return fit.at("/parameters/" + parameter + "/upper").asDouble() - value(fit, parameter);
  }
}
