package dev.kinetic.core.network;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The gain network: the coefficients of an agent and of its partner go in, and that agent's row of
 * the gain matrix comes out. Nothing here depends on the dimension or on a direction, and the
 * partner's row comes from the same layers with the roles swapped.
 *
 * <p>Only gains that the model leaves free are outputs. Without attraction the position gain is
 * zero. Under consensus with no self term, two agents that agree need no control, so other = −own.
 */
final class GainEncoding implements PairEncoding {
  static final String OWN = "own";
  static final String OTHER = "other";
  static final String POSITION = "position";

  private static final long serialVersionUID = 1L;

  private enum Term {
    SELF,
    ALIGNMENT,
    ATTRACTION
  }

  private final List<Term> terms = new ArrayList<>();
  private final List<String> outputs = new ArrayList<>(List.of(OWN));
  private final boolean symmetric;

  GainEncoding(Model model) {
    if (!(model instanceof IsotropicModel isotropic)) {
      throw new InputException(
          "a gain network needs an isotropic model, which "
              + model.name()
              + " is not; use learns = control or next-state");
    }
    Interaction.Terms has = isotropic.interaction().terms();
    symmetric = has.symmetric();
    if (has.self()) {
      terms.add(Term.SELF);
    }
    if (has.alignment()) {
      terms.add(Term.ALIGNMENT);
    }
    if (has.attraction()) {
      terms.add(Term.ATTRACTION);
    }
    if (has.self() || !model.cost().isConsensus()) {
      outputs.add(OTHER);
    }
    if (has.attraction() && model.shape().order() == 2) {
      outputs.add(POSITION);
    }
  }

  /** Whether both agents always have the same gains. */
  boolean isSymmetric() {
    return symmetric;
  }

  @Override
  public List<String> inputNames() {
    List<String> names = new ArrayList<>(List.of("sqrt_dt"));
    for (String suffix : symmetric ? List.of("") : List.of("", "_other")) {
      for (Term term : terms) {
        String name = term.name().toLowerCase(Locale.ROOT) + suffix;
        names.add(name);
        names.add("step_" + name);
      }
    }
    return names;
  }

  @Override
  public List<String> outputNames() {
    return List.copyOf(outputs);
  }

  @Override
  public double[] input(int index, PairBatch pairs, double[] scratch) {
    return input(index, pairs, pairs.coefficientsA, pairs.coefficientsB, scratch);
  }

  /** An input for the agent whose coefficients are {@code own}. */
  double[] input(
      int index,
      PairBatch pairs,
      PairBatch.Coefficients own,
      PairBatch.Coefficients other,
      double[] scratch) {
    if (index == 0) {
      return squareRoot(scratch, pairs.dt, pairs.size);
    }
    int term = (index - 1) / 2;
    PairBatch.Coefficients of = term < terms.size() ? own : other;
    double[] coefficient =
        switch (terms.get(term % terms.size())) {
          case SELF -> of.self;
          case ALIGNMENT -> of.alignment;
          case ATTRACTION -> of.attraction;
        };
    return index % 2 == 1 ? coefficient : overOneStep(scratch, coefficient, pairs.dt, pairs.size);
  }

  private static double[] squareRoot(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(x[i]);
    }
    return out;
  }

  /** Gains turn where Δt·coefficient nears ±2 and a step loses stability. This resolves that. */
  private static double[] overOneStep(double[] out, double[] coefficient, double[] dt, int n) {
    for (int i = 0; i < n; i++) {
      double z = coefficient[i] * dt[i];
      out[i] = z / Math.sqrt(4 + z * z);
    }
    return out;
  }
}
