package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a simulation records beside its statistics. A period of 0 records nothing.
 *
 * <p>Step 0 and the last step are always among those recorded. Sampling changes no state.
 *
 * @param histograms those to count, in the order of {@link Observation#counts()}
 * @param densityEvery the steps between histograms
 * @param tracksEvery the steps between the stored states of the tracked agents
 * @param tracked their places in the population, in the order of {@link Observation#tracks()}.
 *     Those that it does not have are passed over.
 */
@Stable
public record Sampling(
    List<Histogram> histograms, int densityEvery, int tracksEvery, List<Integer> tracked)
    implements Serializable {
  /** The most agents that are tracked. */
  public static final int TRACKED = 400;

  /** Tracks, and the histograms that a scenario gets, cover this many axes at most. */
  public static final int MAX_AXES = 3;

  /** Statistics only. */
  public static final Sampling NONE = new Sampling(List.of(), 0, 0);

  /** Keeps its own copies of the lists. Throws {@link InputException} for too many tracks. */
  public Sampling {
    histograms = List.copyOf(histograms);
    tracked = List.copyOf(tracked);
    if (tracked.size() > TRACKED) {
      throw new InputException("at most " + TRACKED + " agents are tracked, not " + tracked.size());
    }
  }

  /** A sampling that tracks the first {@link #TRACKED} agents. */
  public Sampling(List<Histogram> histograms, int densityEvery, int tracksEvery) {
    this(histograms, densityEvery, tracksEvery, IntStream.range(0, TRACKED).boxed().toList());
  }

  /**
   * Equal bins over a range. Its counts have one more bin at each end, for all that is outside.
   * Count i is of the values from {@code edge(i - 1)} up to, but without, {@code edge(i)}. Only the
   * last bin inside includes its upper edge.
   *
   * @param column a column of the state, or {@link #SPEED} for the length of the driven state
   * @param range that of the bins inside
   * @param bins the count of bins inside, at least 1
   */
  public record Histogram(int column, Interval range, int bins) implements Serializable {
    /** The column that stands for the Euclidean length of the driven state. */
    public static final int SPEED = -1;

    /** The name of what is counted: that of its column, or {@code speed}. */
    public String quantity(Shape shape) {
      return column == SPEED ? "speed" : shape.columnNames().get(column);
    }

    /** The edges from 0 to {@code bins} span the range. Those beyond them are infinite. */
    public double edge(int index) {
      if (index < 0 || index > bins) {
        return index * Double.POSITIVE_INFINITY;
      }
      return index == bins ? range.upper() : range.lower() + range.length() * index / bins;
    }
  }
}
