package dev.kinetic.core.control;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/** Makes the controllers that need no training. */
@Stable
public final class Controllers {
  private Controllers() {}

  /** Leaves the agents to themselves: u = 0. */
  public static Controller none() {
    return new NoControl();
  }

  /** Solves each pair's state-dependent Riccati equation for its strong solution. */
  public static Controller exact(Model model) {
    return exact(Problem.of(model));
  }

  /**
   * The same for a problem's model, about the target of each pair's time. It does not see the
   * problem's force, noise, walls or further costs.
   */
  public static Controller exact(Problem problem) {
    Model model = problem.model();
    if (model instanceof IsotropicModel isotropic) {
      return new LinearFeedback(problem, isotropic, exactGains(isotropic));
    }
    if (model instanceof DenseModel dense) {
      return new DenseFeedback(problem, dense);
    }
    throw new InputException("the model " + model.name() + " has no exact controller");
  }

  /**
   * The gains of {@link #exact(Model)}, from a Riccati equation of size 3 at most in any dimension.
   */
  public static GainLaw exactGains(IsotropicModel model) {
    return new ExactGains(model);
  }

  /**
   * The control of {@link GainLaw.Gains} under any law of gains.
   *
   * <p>It keeps the structure that the exact gains have. Under a consensus cost with no self term,
   * {@code other} is taken to be −{@code own}; if the model is also symmetric, the partner gets the
   * opposite control. Without attraction, {@code position} is taken to be zero.
   */
  public static Controller linearFeedback(IsotropicModel model, GainLaw law) {
    return new LinearFeedback(Problem.of(model), model, law);
  }

  private record NoControl() implements Controller, Controller.Kernel {
    @Override
    public Kernel newKernel() {
      return this;
    }

    @Override
    public boolean seesPartner() {
      return false;
    }

    @Override
    public void control(PairBatch pairs) {
      for (int axis = 0; axis < pairs.controlA.length; axis++) {
        Arrays.fill(pairs.controlA[axis], 0, pairs.size, 0);
        Arrays.fill(pairs.controlB[axis], 0, pairs.size, 0);
      }
    }
  }
}
