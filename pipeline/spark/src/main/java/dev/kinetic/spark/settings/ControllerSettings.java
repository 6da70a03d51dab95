package dev.kinetic.spark.settings;

import java.util.List;

/** A controller that the scenario names under {@code controllers}. */
public sealed interface ControllerSettings {
  /** The user's own law, with a formula an axis. */
  record Written(List<String> formulas) implements ControllerSettings {}

  /** A network that is stored in some folder, and used as it is. */
  record Borrowed(String folder) implements ControllerSettings {}
}
