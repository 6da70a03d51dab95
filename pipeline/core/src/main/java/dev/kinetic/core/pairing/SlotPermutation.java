package dev.kinetic.core.pairing;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.numeric.Keys;
import java.io.Serializable;

/**
 * A keyed pseudo-random permutation of 0 to size − 1, computed one value at a time.
 *
 * <p>It is a Feistel network on a rectangle that just covers the range, with cycle walking for the
 * few values outside (Black and Rogaway, "Ciphers with arbitrary finite domains", 2002). Each of
 * its functions takes about √size values, so they are kept as tables.
 *
 * @deprecated A part of the engine, with no replacement. It does not tell who meets whom.
 */
@Stable
@Deprecated(since = "1.1.0")
public final class SlotPermutation implements Serializable {
  private static final long serialVersionUID = 2L;

  /** Short halves mix poorly, so small ranges get a larger rectangle and more passes. */
  private static final int MIN_DOMAIN = 256;

  private static final int SMALL_DOMAIN = 1 << 16;

  private final int size;
  private final int lowBits;
  private final int lowMask;
  private final int highRange;

  /** By pass and high half, what the low half is XORed with. */
  private final char[][] lowSteps;

  /** By pass and low half, what is added to the high half. */
  private final char[][] highSteps;

  SlotPermutation(int size, long key) {
    this.size = size;
    int domain = Math.max(size, MIN_DOMAIN);
    lowBits = (Integer.SIZE - Integer.numberOfLeadingZeros(domain - 1)) / 2;
    lowMask = (1 << lowBits) - 1;
    highRange = ((domain - 1) >> lowBits) + 1;
    int passes = domain < SMALL_DOMAIN ? 4 : 2;
    lowSteps = new char[passes][highRange];
    highSteps = new char[passes][lowMask + 1];
    for (int pass = 0; pass < lowSteps.length; pass++) {
      long lowKey = Keys.child(key, 2L * pass);
      for (int high = 0; high < highRange; high++) {
        lowSteps[pass][high] = (char) (hash(lowKey, high) & lowMask);
      }
      long highKey = Keys.child(key, 2L * pass + 1);
      for (int low = 0; low <= lowMask; low++) {
        highSteps[pass][low] = (char) ((hash(highKey, low) * highRange) >>> 32);
      }
    }
  }

  /** The slot of an agent. Both count from 0 to below the population's size. */
  public int slotOf(int agent) {
    int value = agent;
    do {
      int low = value & lowMask;
      int high = value >>> lowBits;
      for (int pass = 0; pass < lowSteps.length; pass++) {
        low ^= lowSteps[pass][high];
        high += highSteps[pass][low] - highRange;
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
      for (int pass = lowSteps.length - 1; pass >= 0; pass--) {
        high -= highSteps[pass][low];
        high += (high >> 31) & highRange;
        low ^= lowSteps[pass][high];
      }
      value = high << lowBits | low;
    } while (value >= size);
    return value;
  }

  /**
   * Replaces each of the first n slots by its agent. A pass at a time, no lookup waits for another.
   */
  @Internal
  public void replaceByAgents(int[] slots, int n) {
    for (int pass = lowSteps.length - 1; pass >= 0; pass--) {
      undo(lowSteps[pass], highSteps[pass], slots, n);
    }
    for (int i = 0; i < n; i++) {
      if (slots[i] >= size) {
        slots[i] = agentAt(slots[i]);
      }
    }
  }

  private void undo(char[] lowStep, char[] highStep, int[] values, int n) {
    for (int i = 0; i < n; i++) {
      int low = values[i] & lowMask;
      int high = (values[i] >>> lowBits) - highStep[low];
      high += (high >> 31) & highRange;
      values[i] = high << lowBits | (low ^ lowStep[high]);
    }
  }

  /** 32 well-mixed bits. */
  private static long hash(long key, int half) {
    long z = (key + half) * 0xbf58476d1ce4e5b9L;
    return ((z ^ (z >>> 32)) * 0x94d049bb133111ebL) >>> 32;
  }
}
