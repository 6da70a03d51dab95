package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.function.Function;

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

  /** Takes the evaluators of the model's formulas, and of the cost's, from two functions. */
  public Step(
      Problem problem,
      Meetings meetings,
      int mostAgents,
      Function<AgentFormulas, AgentFormulas.Evaluator> ofModel,
      Function<AgentFormulas, AgentFormulas.Evaluator> ofCost) {
    this.problem = problem;
    this.meetings = meetings;
    shape = problem.shape();
    rates = new Rates(problem, mostAgents);
    force = term(problem.force(), ofModel, (in, axis) -> in.driven[axis]);
    noise = term(problem.noise(), ofModel, (in, axis) -> in.noise[axis]);
    actuation = term(problem.actuation(), ofModel, (in, only) -> in.actuation);
    running = term(problem.objective().running(), ofCost, (in, any) -> in.running);
    terminal = term(problem.objective().terminal(), ofCost, (in, only) -> in.terminal);
    means =
        term(
            problem.observableFormulas().terms(),
            AgentFormulas::newEvaluator,
            (in, index) -> in.means[index]);
    products = new double[actuation.size * shape.dimension()][mostAgents];
    push = products;
    scratch = new double[mostAgents];
    Arrays.fill(rates.actuation, 1);
    Arrays.fill(rates.acting, 1);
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
    for (int axis = 0; axis < noise.size; axis++) {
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
          term.add(pairs, needed, rates);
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
      for (int formula = 0; formula < formulas.size; formula++) {
        Arrays.fill(formulas.column(rates, formula), 0, meetings.agents(), 0);
      }
    } else if (term != acting) {
      Accumulate.clear(drivesPositions() ? rates.drift : rates.driven, meetings.agents());
    }
  }

  private static FormulaTerm term(
      AgentFormulas formulas,
      Function<AgentFormulas, AgentFormulas.Evaluator> evaluators,
      FormulaTerm.Place place) {
    return new FormulaTerm(formulas, evaluators.apply(formulas), place);
  }

  /** Follows the actuation on the same batch. */
  private final class Acting implements Term {
    @Override
    public void add(PairBatch pairs, Meetings among, Rates out) {
      double[] strength = actuation.evaluator.column(0);
      double[] lanes = among.lanesFor(out.acting);
      for (int lane = 0; lane < pairs.size; lane++) {
        lanes[lane] += strength[lane] == 0 ? 0 : 1;
      }
      among.collect(lanes, out.acting);
    }

    @Override
    public boolean seesPartner() {
      return actuation.seesPartner();
    }
  }
}
