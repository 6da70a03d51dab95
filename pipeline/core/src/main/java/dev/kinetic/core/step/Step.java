package dev.kinetic.core.step;

import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The phases of the Euler-Maruyama step, on columns of agents. With y the driven state,
 *
 * <pre>
 * x' = x + Δt·v      y' = y + duration·(drift + force + actuation·u) + √Δt·noise·ξ
 * </pre>
 *
 * where each rate is taken at the old state, as the mean over the agent's {@link Meetings}. For use
 * by one thread.
 */
public final class Step {
  public final Rates rates;
  public final FormulaTerm force;
  public final FormulaTerm noise;
  public final FormulaTerm actuation;
  public final FormulaTerm running;
  public final FormulaTerm terminal;
  public final FormulaTerm means;

  /** The control times the actuation, after {@link #actuate}. */
  public double[][] push;

  private final Problem problem;
  private final Shape shape;
  private final Meetings meetings;
  private final Term acting = new Acting();
  private final double[][] products;
  private final double[] scratch;

  public Step(Problem problem, Meetings meetings, int mostAgents) {
    this(problem, meetings, mostAgents, null, null);
  }

  /** The comparisons in the model's formulas, and in the cost's, join some jumps. */
  public Step(
      Problem problem,
      Meetings meetings,
      int mostAgents,
      @Nullable Jumps ofModel,
      @Nullable Jumps ofCost) {
    this.problem = problem;
    this.meetings = meetings;
    shape = problem.shape();
    rates = new Rates(problem, mostAgents);
    force = new FormulaTerm(problem.force(), ofModel, rates.driven);
    noise = new FormulaTerm(problem.noise(), ofModel, rates.noise);
    actuation = new FormulaTerm(problem.actuation(), ofModel, rates.actuation);
    running = new FormulaTerm(problem.objective().running(), ofCost, rates.running);
    terminal = new FormulaTerm(problem.objective().terminal(), ofCost, rates.terminal);
    means = new FormulaTerm(problem.observableFormulas().terms(), null, rates.means);
    products = new double[problem.actuation().size() * shape.dimension()][mostAgents];
    push = products;
    scratch = new double[mostAgents];
    Arrays.fill(rates.actuation, 1);
    Arrays.fill(rates.acting, 1);
  }

  /**
   * Cuts what a controller asks for to the limit, actuates it, and clears it where it cannot act.
   */
  public void apply(double[][] u) {
    int n = meetings.agents();
    problem.objective().cutToLimit(u, scratch, n);
    actuate(u);
    for (int axis = 0; axis < products.length; axis++) {
      clearWhereIdle(u[axis], rates.acting, n);
      clearWhereIdle(push[axis], rates.acting, n);
    }
  }

  /** Finds the actuation, and from it the {@link #push} of these controls. */
  public void actuate(double[][] u) {
    if (!actuation.isZero()) {
      Arrays.fill(rates.acting, 0);
      findRates(actuation, acting);
    }
    push(u, rates.actuation);
  }

  /** Sets the {@link #push}, for an actuation that is known. */
  public void push(double[][] u, double[] strength) {
    push = actuation.isZero() ? u : products;
    for (int axis = 0; axis < products.length; axis++) {
      Columns.multiply(products[axis], strength, u[axis], meetings.agents());
    }
  }

  /** Sets the rates of these terms. Only those that see the partner go through all meetings. */
  public void findRates(Term... terms) {
    for (Term term : terms) {
      if (!term.isZero()) {
        clear(term);
      }
    }
    add(terms, /* seePartner= */ true);
    add(terms, /* seePartner= */ false);
  }

  /**
   * Moves the agents by their rates and their push.
   *
   * @param duration how long each one's interaction lasts. That is {@code dt} itself, unless they
   *     interact by chance, and then no interaction moves a position, whatever a Java model says.
   */
  public void move(double[][] rows, double[] dt, double[] duration) {
    int n = meetings.agents();
    for (int axis = 0; axis < shape.dimension(); axis++) {
      double[] y = rows[shape.drivenOffset() + axis];
      if (shape.order() == 2) {
        Columns.addProduct(rows[axis], dt, y, n);
        if (duration == dt && drivesPositions()) {
          Columns.addProduct(rows[axis], dt, rates.drift[axis], n);
        }
      }
      Columns.addScaledSum(y, duration, rates.driven[axis], push[axis], n);
    }
  }

  /** Adds the noise of a step, which is keyed by the agents' ids. */
  public void shake(double[][] rows, int[] ids, KeyedNormals normals, int step, double dt) {
    int n = meetings.agents();
    for (int axis = 0; axis < rates.noise.length; axis++) {
      normals.fill(scratch, step, ids, axis, n);
      Accumulate.product(
          rows[shape.drivenOffset() + axis], Math.sqrt(dt), rates.noise[axis], scratch, n);
    }
  }

  /** Lets the boundaries act. */
  public void confine(double[][] rows) {
    problem.domain().confine(shape, rows, meetings.agents());
  }

  private void add(Term[] terms, boolean seePartner) {
    Meetings needed = null;
    for (Term term : terms) {
      if (!term.isZero() && term.seesPartner() == seePartner) {
        needed = seePartner ? meetings : meetings.once();
      }
    }
    for (int batch = 0; needed != null && needed.has(batch); batch++) {
      PairBatch pairs = needed.load(batch);
      for (Term term : terms) {
        if (!term.isZero() && term.seesPartner() == seePartner) {
          term.add(pairs, needed);
        }
      }
    }
  }

  /** Only a model that is not isotropic can give the positions a drift. */
  private boolean drivesPositions() {
    return !(problem.model() instanceof IsotropicModel);
  }

  private void clear(Term term) {
    if (term instanceof FormulaTerm formulas) {
      Accumulate.clear(formulas.rates, meetings.agents());
    } else if (term != acting) {
      Accumulate.clear(drivesPositions() ? rates.drift : rates.driven, meetings.agents());
    }
  }

  private static void clearWhereIdle(double[] u, double[] acting, int n) {
    for (int i = 0; i < n; i++) {
      u[i] = acting[i] == 0 ? 0 : u[i];
    }
  }

  /** Follows the actuation on the same batch. */
  private final class Acting implements Term {
    @Override
    public void add(PairBatch pairs, Meetings among) {
      double[] strength = actuation.evaluator.columns[0];
      double[] lanes = among.lanesFor(rates.acting);
      for (int lane = 0; lane < pairs.size; lane++) {
        lanes[lane] += strength[lane] == 0 ? 0 : 1;
      }
      among.collect(lanes, rates.acting);
    }

    @Override
    public boolean seesPartner() {
      return actuation.seesPartner();
    }
  }
}
