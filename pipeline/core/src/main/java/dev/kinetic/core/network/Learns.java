package dev.kinetic.core.network;

import java.util.Locale;

/** What a network gives. */
public enum Learns {
  /** Both agents' controls, from the pair's state and time step. */
  CONTROL,
  /** Both agents' next driven states. The control is the one that this update implies. */
  NEXT_STATE,
  /** The small gain matrix of an isotropic model, from its coefficients and the time step. */
  GAIN,
  /** One agent's control, from the time and its own state and traits. */
  POLICY;

  /** Whether it imitates the exact controller on solved pairs. A policy lowers the cost itself. */
  public boolean needsSamples() {
    return this != POLICY;
  }

  /** The name in scenarios and stored files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
