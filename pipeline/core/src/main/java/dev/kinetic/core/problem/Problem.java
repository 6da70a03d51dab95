package dev.kinetic.core.problem;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.formula.PopulationFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A whole control problem: a {@link Model}, and the forces, noise, domain, traits and costs that a
 * scenario adds to it. Immutable, and shared between threads. docs/problems.md defines the parts.
 */
@Stable
public final class Problem implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<String, String> keys;
  private final Model model;
  private final Domain domain;
  private final Map<String, Double> traitDefaults;
  private final AgentFormulas force;
  private final AgentFormulas noise;
  private final AgentFormulas actuation;
  private final Objective objective;
  private final List<String> observables;
  private final PopulationFormulas observableFormulas;
  private final Language language;
  private final PopulationTerms populationTerms;

  Problem(Model model, ProblemKeys keys) {
    this.keys = keys.values();
    this.model = model;
    Shape shape = model.shape();
    domain = keys.domain(shape);
    traitDefaults = keys.traits();
    force = keys.perAxis("model.force", shape);
    noise = keys.perAxis("model.noise", shape);
    actuation = keys.unless("model.actuation", 1, shape);
    objective = keys.objective(model, domain);
    observables = keys.observableNames();
    observableFormulas = keys.observables(shape);
    language = keys.language(shape);
    populationTerms =
        termsByKey().values().stream().reduce(PopulationTerms.NONE, PopulationTerms::and);
  }

  /** The problem of a model by itself: open space, no noise, and its quadratic cost. */
  public static Problem of(Model model) {
    return new Problem(model, new ProblemKeys(Map.of()));
  }

  /**
   * The problem of a scenario's keys under {@code model}, {@code cost} and {@code observables}.
   * Other keys are passed over.
   *
   * @param keys dotted paths with their values in JSON, as {@code kinetic check} prints them
   * @throws InputException if a key is wrong, or names a Java model that is not on the class path
   */
  public static Problem fromKeys(Map<String, String> keys) {
    ProblemKeys read = new ProblemKeys(keys);
    return new Problem(read.model(), read);
  }

  /**
   * The same problem with other values of some of its {@link #parameters}. It is built afresh, so a
   * force or a noise that is absent at one value may be there at another.
   *
   * @throws InputException if the problem is invalid there
   */
  @Internal
  public Problem with(Map<String, Double> values) {
    Map<String, String> changed = new TreeMap<>(keys);
    values.forEach(
        (name, value) -> {
          if (changed.put("model.parameters." + name, value.toString()) == null) {
            throw new InputException("the problem has no parameter " + name);
          }
        });
    return values.isEmpty() ? this : fromKeys(changed);
  }

  /** The values under {@code model.parameters}, by name. */
  @Internal
  public Map<String, Double> parameters() {
    return language.parameters();
  }

  /** The parameters and the named formulas among some keys, for agents of any shape. */
  @Internal
  public static Language language(Map<String, String> keys, Shape shape) {
    return new ProblemKeys(keys).language(shape);
  }

  /** The pair's law and quadratic cost, which is all that the exact controller solves for. */
  public Model model() {
    return model;
  }

  /** The model's shape, with the names of the traits. */
  public Shape shape() {
    return model.shape();
  }

  /** The names of the observables, in the order of their values. */
  public List<String> observables() {
    return observables;
  }

  /** The observables' values by name, for JSON: one that is not finite is null. */
  @Internal
  public Map<String, @Nullable Double> nameObservables(List<Double> values) {
    Map<String, @Nullable Double> named = new LinkedHashMap<>();
    for (int index = 0; index < observables.size(); index++) {
      Double value = values.get(index);
      named.put(observables.get(index), Double.isFinite(value) ? value : null);
    }
    return named;
  }

  @Internal
  public PopulationFormulas observableFormulas() {
    return observableFormulas;
  }

  @Internal
  public Domain domain() {
    return domain;
  }

  /** Each trait's value for an agent that is given none, in the order of a row. */
  @Internal
  public Map<String, Double> traitDefaults() {
    return traitDefaults;
  }

  /** A formula an axis, or none if there is no force. */
  @Internal
  public AgentFormulas force() {
    return force;
  }

  /** A formula an axis, or none if there is no noise. */
  @Internal
  public AgentFormulas noise() {
    return noise;
  }

  @Internal
  public boolean hasNoise() {
    return noise.size() > 0;
  }

  /** One formula, or none if it is 1. */
  @Internal
  public AgentFormulas actuation() {
    return actuation;
  }

  @Internal
  public Objective objective() {
    return objective;
  }

  /** The model's {@link Formulas#TERMS} as formulas, unless it is written in Java. */
  @Internal
  public Optional<AgentFormulas> coefficients() {
    return Formulas.coefficients(model);
  }

  /** Whether the model's own drift depends on the partner. Java code is taken to. */
  @Internal
  public boolean driftSeesPartner() {
    if (!(model instanceof IsotropicModel isotropic)) {
      return true;
    }
    Interaction.Terms has = isotropic.interaction().terms();
    return has.alignment()
        || has.attraction()
        || (has.self() && coefficients().map(AgentFormulas::seesPartner).orElse(true));
  }

  /** The same for the drift, the force and the noise together. */
  @Internal
  public boolean motionSeesPartner() {
    return driftSeesPartner() || force.seesPartner() || noise.seesPartner();
  }

  /** The names against which further formulas are compiled. */
  @Internal
  public Language language() {
    return language;
  }

  /** The population terms of the drift and the noise. */
  @Internal
  public PopulationTerms termsOfMotion() {
    return Formulas.populationTerms(model)
        .and(force.populationTerms())
        .and(noise.populationTerms());
  }

  /** The population terms of the model and the cost. */
  @Internal
  public PopulationTerms populationTerms() {
    return populationTerms;
  }

  /** Those, and the terms inside the observables' outermost means. */
  @Internal
  public PopulationTerms observedTerms() {
    return populationTerms.and(observableFormulas.terms().populationTerms());
  }

  /** Where the model and the cost hold {@code mean} or {@code others}, in words for an error. */
  @Internal
  public String keysThatSeePopulation() {
    return termsByKey().entrySet().stream()
        .filter(key -> !key.getValue().isEmpty())
        .map(Map.Entry::getKey)
        .collect(Collectors.joining(" and "));
  }

  private Map<String, PopulationTerms> termsByKey() {
    Map<String, PopulationTerms> terms = new LinkedHashMap<>();
    terms.put("the model's coefficients", Formulas.populationTerms(model));
    terms.put("model.force", force.populationTerms());
    terms.put("model.noise", noise.populationTerms());
    terms.put("model.actuation", actuation.populationTerms());
    terms.put("cost.running", objective.running().populationTerms());
    terms.put("cost.terminal", objective.terminal().populationTerms());
    return terms;
  }

  /** The keys in use that the exact controller, and each network that imitates it, does not see. */
  @Internal
  public List<String> unseenByPairLaw() {
    Map<String, Boolean> inUse = new LinkedHashMap<>();
    inUse.put("model.force", force.size() > 0);
    inUse.put("model.noise", hasNoise());
    inUse.put("the walls of model.domain", domain.has(Domain.Boundary.REFLECTING));
    inUse.put("model.actuation", actuation.size() > 0);
    inUse.put("the motion of cost.target", objective.movesTarget());
    inUse.put("cost.running", !objective.hasGoal());
    inUse.put("cost.terminal", objective.terminal().size() > 0);
    inUse.put("cost.control-l1", objective.l1() > 0);
    inUse.put("cost.control-limit", Double.isFinite(objective.limit()));
    inUse.values().removeIf(used -> !used);
    return List.copyOf(inUse.keySet());
  }
}
