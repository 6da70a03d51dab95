package dev.kinetic.core.control;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * A law for pairs that keeps its belief in one model while the agents obey another. Left to itself,
 * it would read the true model's coefficients from each batch, and so know what it should not.
 *
 * @param law one that was made for the believed problem
 */
public record NominalController(Problem believed, Controller law) implements Controller {
  /** A law that reads no coefficient is left as it is. */
  public static Controller of(Problem believed, Controller law) {
    return law.newKernel().seesPartner() ? new NominalController(believed, law) : law;
  }

  @Override
  public PopulationTerms populationTerms() {
    return Formulas.populationTerms(believed.model()).and(law.populationTerms());
  }

  @Override
  public Kernel newKernel() {
    return new Believing(believed.model().newDynamics(), law.newKernel());
  }

  private static final class Believing implements Kernel {
    private final Dynamics dynamics;
    private final Kernel kernel;
    private @Nullable PairBatch view;

    Believing(Dynamics dynamics, Kernel kernel) {
      this.dynamics = dynamics;
      this.kernel = kernel;
    }

    /** The view shares the batch's states and controls, and has coefficients of its own. */
    @Override
    public void control(PairBatch pairs) {
      if (view == null) {
        view = pairs.newAlike();
      }
      view.follow(pairs, /* swapped= */ false);
      System.arraycopy(pairs.a, 0, view.a, 0, view.a.length);
      System.arraycopy(pairs.b, 0, view.b, 0, view.b.length);
      System.arraycopy(pairs.controlA, 0, view.controlA, 0, view.controlA.length);
      System.arraycopy(pairs.controlB, 0, view.controlB, 0, view.controlB.length);

      dynamics.freeze(view);
      kernel.control(view);
    }

    @Override
    public long pairsOutOfRange() {
      return kernel.pairsOutOfRange();
    }
  }
}
