package dev.kinetic.core.pairing;

import java.io.Serializable;

/**
 * The steps {@code from} to {@code to}, exclusive, all within one round. Cutting a round into legs,
 * as for a snapshot, changes no result.
 */
public record Leg(int from, int to) implements Serializable {
  int length() {
    return to - from;
  }
}
