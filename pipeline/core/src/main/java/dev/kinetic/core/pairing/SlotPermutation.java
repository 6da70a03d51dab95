package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;
import java.io.Serializable;

/**
 * A keyed pseudo-random permutation of 0 to size − 1, computed one value at a time.
 *
 * <p>It is a Feistel network on a rectangle that just covers the range, with cycle walking for the
 * few values outside (Black and Rogaway, "Ciphers with arbitrary finite domains", 2002).
 */
public final class SlotPermutation implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Short halves mix poorly, so small ranges get a larger rectangle and more rounds. */
  private static final int MIN_DOMAIN = 256;

  private static final int SMALL_DOMAIN = 1 << 16;

  private final int size;
  private final int lowBits;
  private final int lowMask;
  private final int highRange;
  private final long[] keys;

  SlotPermutation(int size, long key) {
    this.size = size;
    int domain = Math.max(size, MIN_DOMAIN);
    lowBits = (Integer.SIZE - Integer.numberOfLeadingZeros(domain - 1)) / 2;
    lowMask = (1 << lowBits) - 1;
    highRange = ((domain - 1) >> lowBits) + 1;
    keys = new long[domain < SMALL_DOMAIN ? 8 : 4];
    rekey(key);
  }

  void rekey(long key) {
    for (int round = 0; round < keys.length; round++) {
      keys[round] = Keys.child(key, round);
    }
  }

  public int slotOf(int agent) {
    int value = agent;
    do {
      int low = value & lowMask;
      int high = value >>> lowBits;
      for (int round = 0; round < keys.length; round += 2) {
        low ^= lowStep(keys[round], high);
        high += highStep(keys[round + 1], low) - highRange;
        high += (high >> 31) & highRange;
      }
      value = high << lowBits | low;
    } while (value >= size);
    return value;
  }

  int agentAt(int slot) {
    int value = slot;
    do {
      int low = value & lowMask;
      int high = value >>> lowBits;
      for (int round = keys.length - 2; round >= 0; round -= 2) {
        high -= highStep(keys[round + 1], low);
        high += (high >> 31) & highRange;
        low ^= lowStep(keys[round], high);
      }
      value = high << lowBits | low;
    } while (value >= size);
    return value;
  }

  private int lowStep(long key, int high) {
    return (int) hash(key, high) & lowMask;
  }

  private int highStep(long key, int low) {
    return (int) ((hash(key, low) * highRange) >>> 32);
  }

  /** 32 well-mixed bits. */
  private static long hash(long key, int half) {
    long z = (key + half) * 0xbf58476d1ce4e5b9L;
    return ((z ^ (z >>> 32)) * 0x94d049bb133111ebL) >>> 32;
  }
}
