package dev.kinetic.core.numeric;

/**
 * Random numbers keyed by logical ids, so that no draw depends on who makes it or when. A key is
 * the output of SplitMix64 (Steele, Lea and Flood, 2014) at a chosen place in its sequence.
 * Internal to Kinetic.
 */
public final class Keys {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private Keys() {}

  /** The key of one named use of a seed, independent of every other use. */
  public static long stream(long seed, String use) {
    return child(child(seed, 0), use.hashCode());
  }

  /** The key numbered {@code index} under {@code parent}. */
  public static long child(long parent, long index) {
    long z = parent + (index + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** A key as a number that is uniform on [0, 1). */
  public static double uniform(long key) {
    return (key >>> 11) * 0x1.0p-53;
  }
}
