package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Makes models. A map of parameters overrides some or all of {@link #defaultParameters}; an unknown
 * name or a value out of range throws {@link InputException}.
 */
public final class Models {
  public static final String SZNAJD = "sznajd";
  public static final String CUCKER_SMALE = "cucker-smale";
  public static final String QUASI_MORSE = "quasi-morse";
  public static final String ANISOTROPIC = "anisotropic";

  private static final Map<String, Map<String, Double>> DEFAULTS =
      Map.of(
          SZNAJD, Map.of("beta", -1.0),
          CUCKER_SMALE, Map.of("strength", 1.0, "beta", 1.0),
          QUASI_MORSE, Map.of("C", 0.6, "p", 1.5, "l", 0.5, "alpha", 2.0, "beta", 1.5));

  private Models() {}

  /** The built-in models, and each {@link ModelProvider} on the thread's context class loader. */
  public static SortedSet<String> names() {
    SortedSet<String> names = new TreeSet<>(DEFAULTS.keySet());
    names.addAll(Providers.load(DEFAULTS.keySet()).keySet());
    return Collections.unmodifiableSortedSet(names);
  }

  /** The order of one of the {@link #names}. */
  public static int order(String name) {
    if (DEFAULTS.containsKey(name)) {
      return name.equals(SZNAJD) ? 1 : 2;
    }
    return provider(name).order();
  }

  /** The parameters of one of the {@link #names}. The paper's models have the paper's values. */
  public static SortedMap<String, Double> defaultParameters(String name) {
    Map<String, Double> defaults = DEFAULTS.get(name);
    return Collections.unmodifiableSortedMap(
        new TreeMap<>(defaults == null ? provider(name).defaultParameters() : defaults));
  }

  /** The model {@link #ANISOTROPIC}, or that of the {@link ModelProvider} with this name. */
  public static DenseModel dense(
      String name, int dimension, Cost cost, Map<String, Double> parameters) {
    return dense(provider(name), dimension, cost, parameters);
  }

  /** The model of a provider, which need not be registered. */
  public static DenseModel dense(
      ModelProvider provider, int dimension, Cost cost, Map<String, Double> parameters) {
    return new DenseModel(provider, dimension, cost, parameters);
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

  private static ModelProvider provider(String name) {
    SortedMap<String, ModelProvider> providers = Providers.load(DEFAULTS.keySet());
    ModelProvider provider = providers.get(name);
    if (provider == null) {
      throw new InputException(
          ("there is no Java model named '" + name + "'; there is ")
              + String.join(", ", providers.keySet()));
    }
    return provider;
  }
}
