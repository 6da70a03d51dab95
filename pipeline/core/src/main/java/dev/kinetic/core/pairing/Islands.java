package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import java.io.Serializable;

/**
 * The random groups within which {@code mean}, {@code others} and all partners are taken. A
 * simulation that has none of these takes no notice of the size.
 *
 * @param size the agents in an island, at least 2, or {@link #AUTO} or {@link #ALL}. The last
 *     island also takes in those who are left over.
 * @param allPartners whether what sees the partner is averaged over all others of the island. Then
 *     no pair is random, and epsilon plays no part.
 */
@Stable
public record Islands(int size, boolean allPartners) implements Serializable {
  /** The size that is {@link #ALL} with {@code others} or all partners, and else 65,536. */
  public static final int AUTO = 0;

  /** The size of one island for the whole population. */
  public static final int ALL = Integer.MAX_VALUE;

  /** One random partner, on islands of the size {@link #AUTO}. */
  public static final Islands USUAL = new Islands(AUTO, false);

  /**
   * Checks the size.
   *
   * @throws InputException if it is 1 or negative
   */
  public Islands {
    if (size != AUTO && size < 2) {
      throw new InputException("an island holds at least 2 agents, not " + size);
    }
  }
}
