package dev.kinetic.core.problem;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Standard normal numbers that depend on a seed, a step, an agent and an axis alone. */
public final class KeyedNormals {
  /**
   * The places of all agents and axes lie under this, so a draw's further numbers clash with none.
   */
  private static final long PLACES = 1L << 40;

  private final long key;
  private final Source source = new Source();
  private final ZigguratSampler.NormalizedGaussian ziggurat =
      ZigguratSampler.NormalizedGaussian.of(source);

  /** A source for use by one thread. */
  public KeyedNormals(long seed) {
    key = Keys.stream(seed, "noise");
  }

  /** Writes the numbers of the first n of some agents. */
  public void fill(double[] out, int step, int[] agents, int axis, int n) {
    source.key = Keys.child(key, step);
    for (int i = 0; i < n; i++) {
      source.place = (long) agents[i] * Shape.MAX_DIMENSION + axis - PLACES;
      out[i] = ziggurat.sample();
    }
  }

  private static final class Source implements UniformRandomProvider {
    long key;
    long place;

    @Override
    public long nextLong() {
      place += PLACES;
      return Keys.child(key, place);
    }
  }
}
