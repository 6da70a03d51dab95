package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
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
@Stable
public final class Models {
  /** The name of the model of {@link #sznajd}. */
  public static final String SZNAJD = "sznajd";

  /** The name of the model of {@link #cuckerSmale}. */
  public static final String CUCKER_SMALE = "cucker-smale";

  /** The name of the model of {@link #quasiMorse}. */
  public static final String QUASI_MORSE = "quasi-morse";

  /** The name of the built-in model with dense matrices, which {@link #dense} makes. */
  public static final String ANISOTROPIC = "anisotropic";

  private Models() {}

  /** The built-in models, and each {@link ModelProvider} on the thread's context class loader. */
  public static SortedSet<String> names() {
    return Collections.unmodifiableSortedSet(new TreeSet<>(ModelRegistry.all().keySet()));
  }

  /** The order of one of the {@link #names}. */
  public static int order(String name) {
    return ModelRegistry.find(name).order();
  }

  /** The parameters of one of the {@link #names}. The paper's models have the paper's values. */
  public static SortedMap<String, Double> defaultParameters(String name) {
    return Collections.unmodifiableSortedMap(
        new TreeMap<>(ModelRegistry.find(name).defaultParameters()));
  }

  /** The model {@link #ANISOTROPIC}, or that of the {@link ModelProvider} with this name. */
  public static DenseModel dense(
      String name, int dimension, Cost cost, Map<String, Double> parameters) {
    if (ModelRegistry.find(name) instanceof ModelRegistry.DenseKind kind) {
      return dense(kind.provider(), dimension, cost, parameters);
    }
    throw ModelRegistry.noJavaModel(name);
  }

  /** The model of a provider, which need not be registered. */
  public static DenseModel dense(
      ModelProvider provider, int dimension, Cost cost, Map<String, Double> parameters) {
    return new DenseModel(provider, new Shape(provider.order(), dimension), cost, parameters);
  }

  /** The same as {@link #sznajd(int, Cost, Map)} with the paper's parameters. */
  public static IsotropicModel sznajd(int dimension, Cost cost) {
    return sznajd(dimension, cost, Map.of());
  }

  /** First order, with alignment = beta·(1 − |x|²). */
  public static IsotropicModel sznajd(int dimension, Cost cost, Map<String, Double> parameters) {
    return Sznajd.KIND.make(dimension, cost, parameters);
  }

  /** The same as {@link #cuckerSmale(int, Cost, Map)} with the paper's parameters. */
  public static IsotropicModel cuckerSmale(int dimension, Cost cost) {
    return cuckerSmale(dimension, cost, Map.of());
  }

  /** Second order, with alignment = strength / (1 + r²)^beta. */
  public static IsotropicModel cuckerSmale(
      int dimension, Cost cost, Map<String, Double> parameters) {
    return CuckerSmale.KIND.make(dimension, cost, parameters);
  }

  /** The same as {@link #quasiMorse(int, Cost, Map)} with the paper's parameters. */
  public static IsotropicModel quasiMorse(int dimension, Cost cost) {
    return quasiMorse(dimension, cost, Map.of());
  }

  /** Second order, with self = alpha − beta·|v|² and the quasi-Morse potential of C, p and l. */
  public static IsotropicModel quasiMorse(
      int dimension, Cost cost, Map<String, Double> parameters) {
    return QuasiMorse.KIND.make(dimension, cost, parameters);
  }
}
