package dev.kinetic.core.network;

import java.util.Locale;

/** What a network gives for a pair. */
public enum Learns {
  /** Both agents' controls, from the pair's state and time step. */
  CONTROL,
  /** Both agents' next driven states. The control is the one that this update implies. */
  NEXT_STATE,
  /** The small gain matrix of an isotropic model, from its coefficients and the time step. */
  GAIN;

  /** The name in scenarios and stored files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
