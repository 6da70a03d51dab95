package dev.kinetic.spark.settings;

import java.util.List;
import java.util.Map;

/**
 * The fit of a model to a recording.
 *
 * @param fit the parameters to estimate
 * @param every the frames from one sample to the next
 * @param written every other key that the user gave, with its value in JSON, in the file's order.
 *     The fitted scenario is made of these, so that its defaults still follow from its other keys.
 */
public record CalibrationSettings(
    Initial.File file, List<String> fit, int every, Map<String, String> written) {
  /** The name of the stage's output. */
  public static final String OUTPUT = "calibration";

  /** The fitted scenario's file within that output. */
  public static final String FITTED = "fitted.conf";

  /** The same within the run folder. */
  public static final String FITTED_PATH = OUTPUT + "/" + FITTED;
}
