package dev.kinetic.core.model;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import java.util.List;

/**
 * Pairs of agents, stored by column so that loops over the pairs compile to vector instructions.
 *
 * <p>Three pairs in second order with d = 1 are {@code a = {{x, x, x}, {v, v, v}}} and the same for
 * their partners in {@code b}. A kernel reads the first {@link #size} entries of each column, and
 * its result for a pair never depends on the other pairs. The owner may swap the columns of {@code
 * a} and {@code b} for other arrays between calls, so kernels do not keep them.
 */
@Stable
public final class PairBatch {
  /** The most pairs in a batch: long enough for vector loops, short enough to stay in cache. */
  public static final int CAPACITY = 512;

  /** The shape of each agent, which decides the count of columns. */
  public final Shape shape;

  /** Each pair's time step. */
  public final double[] dt = new double[CAPACITY];

  /** Each pair's time at the start of its step. */
  public final double[] time = new double[CAPACITY];

  /** The first agents' places in their population, counted from 0. A simulation fills them. */
  public final int[] idA = new int[CAPACITY];

  /** Their partners' places. */
  public final int[] idB = new int[CAPACITY];

  /** The first agents' states and traits, in the columns of {@link Shape#rowNames()}. */
  public final double[][] a;

  /** Their partners' states. */
  public final double[][] b;

  /** The first agents' controls, a column a dimension. */
  public final double[][] controlA;

  /** Their partners' controls. */
  public final double[][] controlB;

  /** What {@link Dynamics#freeze} found for the first agents of an isotropic model. */
  public final Coefficients coefficientsA = new Coefficients();

  /** The same for their partners. */
  public final Coefficients coefficientsB = new Coefficients();

  /** The population terms, each of which is a further column of both sides, after the row's. */
  @Internal public final List<?> terms;

  /** The count of pairs in use, from 0 to {@link #CAPACITY}. */
  public int size;

  /** An empty batch with zeros in all its columns, for use by one thread at a time. */
  public PairBatch(Shape shape) {
    this(shape, List.of());
  }

  @Internal
  public PairBatch(Shape shape, List<?> terms) {
    this.shape = shape;
    this.terms = terms;
    this.a = new double[shape.rowWidth() + terms.size()][CAPACITY];
    this.b = new double[a.length][CAPACITY];
    this.controlA = new double[shape.dimension()][CAPACITY];
    this.controlB = new double[shape.dimension()][CAPACITY];
  }

  /** An empty batch with the same columns. */
  @Internal
  public PairBatch newAlike() {
    return new PairBatch(shape, terms);
  }

  /**
   * Takes the size, the times and the ids of another batch, with its sides as they are or swapped.
   */
  @Internal
  public void follow(PairBatch other, boolean swapped) {
    size = other.size;
    System.arraycopy(other.dt, 0, dt, 0, size);
    System.arraycopy(other.time, 0, time, 0, size);
    System.arraycopy(swapped ? other.idB : other.idA, 0, idA, 0, size);
    System.arraycopy(swapped ? other.idA : other.idB, 0, idB, 0, size);
  }

  /** The factors of y, y* − y and x* − x in one agent's drift. Terms a model lacks stay zero. */
  public static final class Coefficients {
    /** The factor of the agent's own driven state y. */
    public final double[] self = new double[CAPACITY];

    /** The factor of y* − y. */
    public final double[] alignment = new double[CAPACITY];

    /** The factor of x* − x. */
    public final double[] attraction = new double[CAPACITY];

    @Internal public final double[][] columns = {self, alignment, attraction};

    private Coefficients() {}
  }
}
