package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigObject;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.Initial;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Reads the laws under {@code simulation.initial}, which make a whole row: a state and traits.
 *
 * @param box the range of each coordinate where neither a law nor a domain gives one
 */
record InitialLawKeys(Problem problem, Interval box, Amounts amounts) {
  /** So many agents are tried against the walls at once. A run refuses any later one. */
  private static final int AGENTS_TRIED = 4096;

  /** At other parameters the block is read again, so that a fault there names its line too. */
  static Initial.Drawn read(Section initial, ModelKeys.Chosen chosen, int agents, long seed) {
    Problem problem = chosen.problem();
    Interval box = chosen.box();
    Language nominal = problem.language();
    Section.Source source = initial.source();
    return new Initial.Drawn(
        new InitialLawKeys(problem, box, new Amounts(nominal)).population(initial, agents, seed),
        values -> {
          Map<String, Double> all = new TreeMap<>(nominal.parameters());
          all.putAll(values);
          return new InitialLawKeys(
                  problem, box, new Amounts(new Language(nominal.shape(), all, nominal.named())))
              .population(source.open(), agents, seed)
              .law();
        });
  }

  private DrawnPopulation population(Section initial, int agents, long seed) {
    Map<String, Distribution> traits = new TreeMap<>();
    problem.traitDefaults().forEach((name, value) -> traits.put(name, point(value)));
    DrawnPopulation drawn =
        new DrawnPopulation(problem.shape(), agents, seed, row(initial, traits));
    if (problem.domain().has(Domain.Boundary.REFLECTING)) {
      int count = Math.min(agents, AGENTS_TRIED);
      try {
        problem
            .domain()
            .admit(drawn)
            .read(0, count, new double[count * problem.shape().rowWidth()]);
      } catch (InputException outside) {
        throw initial.error(
            initial.has("mixture") ? "mixture" : "position", String.valueOf(outside.getMessage()));
      }
    }
    return drawn;
  }

  /** A position, a velocity and traits, or a mixture of such. A group inherits the outer traits. */
  private Distribution row(Section group, Map<String, Distribution> inherited) {
    Map<String, Distribution> traits = traits(group, inherited);
    if (!group.has("mixture")) {
      return traits.values().stream().reduce(state(group), Distribution::joint);
    }
    boolean replaces = group.isOverride("mixture");
    for (String part : List.of("position", "velocity")) {
      if (group.has(part) && (!replaces || group.isOverride(part))) {
        throw group.error(part, "cannot stand beside a mixture, whose parts each have their own");
      }
    }
    return LawKeys.mixture(group, amounts, part -> row(part, traits));
  }

  private Distribution state(Section group) {
    Shape shape = problem.shape();
    List<Interval> usual = Collections.nCopies(shape.dimension(), box);
    List<Interval> domain = problem.domain().axes().stream().map(Domain.Axis::range).toList();
    Distribution position = law(group, "position", domain.isEmpty() ? usual : domain);
    if (shape.order() == 2) {
      return Distribution.joint(position, law(group, "velocity", usual));
    }
    if (group.has("velocity")) {
      throw group.error("velocity", "a first-order model has positions only");
    }
    return position;
  }

  private Map<String, Distribution> traits(Section group, Map<String, Distribution> inherited) {
    if (!group.has("traits")) {
      return inherited;
    }
    Section given = group.section("traits", "leader = 1");
    Map<String, Distribution> traits = new TreeMap<>(inherited);
    for (String name : given.keys()) {
      if (!traits.containsKey(name)) {
        throw given.error(
            name,
            "is no trait; declare it under model.traits"
                + Spelling.suggestion(name, traits.keySet()));
      }
      boolean isLaw = given.unrecorded(name, ConfigObject.class::isInstance);
      traits.put(
          name,
          isLaw
              ? law(given, name, List.of(new Interval(0, 1)))
              : point(LawKeys.one(given, name, 0.0, amounts::number)));
    }
    return traits;
  }

  private Distribution law(Section parent, String key, List<Interval> usual) {
    return new LawKeys(usual, amounts).law(parent.section(key, LawKeys.EXAMPLE));
  }

  private static Distribution point(double value) {
    return Distribution.uniform(List.of(new Interval(value, value)));
  }
}
