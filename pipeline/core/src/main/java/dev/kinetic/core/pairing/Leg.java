package dev.kinetic.core.pairing;

import dev.kinetic.core.Stable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Steps that are run at one go. Where a simulation is cut into legs, as for a snapshot, changes no
 * result.
 *
 * @param from the first step
 * @param to the step after the last
 * @deprecated A part of the engine. Call {@link InMemorySimulation#runUntil} instead.
 */
@Stable
@Deprecated(since = "1.1.0")
public record Leg(int from, int to) implements Serializable {
  int length() {
    return to - from;
  }

  /** The parts of this leg that each lie within one round. */
  List<Leg> byRound(Rounds rounds) {
    List<Leg> parts = new ArrayList<>();
    for (int step = from; step < to; step = rounds.nextRound(step)) {
      parts.add(new Leg(step, Math.min(to, rounds.nextRound(step))));
    }
    return parts;
  }
}
