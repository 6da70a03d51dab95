package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Makes models. A map of parameters overrides some or all of {@link #defaultParameters}; an unknown
 * name or a value out of range throws {@link InputException}.
 */
public final class Models {
  public static final String SZNAJD = "sznajd";
  public static final String CUCKER_SMALE = "cucker-smale";
  public static final String QUASI_MORSE = "quasi-morse";

  private static final Map<String, Map<String, Double>> DEFAULTS =
      Map.of(
          SZNAJD, Map.of("beta", -1.0),
          CUCKER_SMALE, Map.of("strength", 1.0, "beta", 1.0),
          QUASI_MORSE, Map.of("C", 0.6, "p", 1.5, "l", 0.5, "alpha", 2.0, "beta", 1.5));

  private Models() {}

  /** The parameters of the built-in model of this name, with the paper's values. */
  public static SortedMap<String, Double> defaultParameters(String name) {
    Map<String, Double> defaults = DEFAULTS.get(name);
    if (defaults == null) {
      throw new InputException("there is no built-in model named '" + name + "'");
    }
    return Collections.unmodifiableSortedMap(new TreeMap<>(defaults));
  }

  public static IsotropicModel sznajd(int dimension, Cost cost) {
    return sznajd(dimension, cost, Map.of());
  }

  /** First order, with alignment = beta·(1 − |x|²). */
  public static IsotropicModel sznajd(int dimension, Cost cost, Map<String, Double> parameters) {
    Parameters values = new Parameters(SZNAJD, defaultParameters(SZNAJD), parameters);
    return new IsotropicModel(
        SZNAJD, new Shape(1, dimension), cost, new Sznajd(values.get("beta")));
  }

  public static IsotropicModel cuckerSmale(int dimension, Cost cost) {
    return cuckerSmale(dimension, cost, Map.of());
  }

  /** Second order, with alignment = strength / (1 + r²)^beta. */
  public static IsotropicModel cuckerSmale(
      int dimension, Cost cost, Map<String, Double> parameters) {
    Parameters values = new Parameters(CUCKER_SMALE, defaultParameters(CUCKER_SMALE), parameters);
    Interaction law = new CuckerSmale(values.get("strength"), values.get("beta"));
    return new IsotropicModel(CUCKER_SMALE, new Shape(2, dimension), cost, law);
  }

  public static IsotropicModel quasiMorse(int dimension, Cost cost) {
    return quasiMorse(dimension, cost, Map.of());
  }

  /** Second order, with self = alpha − beta·|v|² and the quasi-Morse potential of C, p and l. */
  public static IsotropicModel quasiMorse(
      int dimension, Cost cost, Map<String, Double> parameters) {
    Parameters values = new Parameters(QUASI_MORSE, defaultParameters(QUASI_MORSE), parameters);
    Interaction law =
        new QuasiMorse(
            values.get("C"),
            values.positive("p"),
            values.positive("l"),
            values.get("alpha"),
            values.get("beta"));
    return new IsotropicModel(QUASI_MORSE, new Shape(2, dimension), cost, law);
  }
}
