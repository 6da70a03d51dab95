package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelKind;
import dev.kinetic.core.model.ModelRegistry;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.KeyException;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Reads the blocks {@code model}, {@code cost} and {@code observables}. It checks their form and
 * fills in defaults; {@link Problem#fromKeys} builds what they mean.
 */
final class ModelKeys {
  private static final String CONSENSUS = "consensus";
  private static final List<String> BOUNDARIES = List.of("open", "periodic", "reflecting");

  /** A problem, with its parameters, and the box and the time step that other keys default to. */
  record Chosen(
      Problem problem,
      Map<String, Double> parameters,
      Section parameterKeys,
      Interval box,
      double dt) {
    Model model() {
      return problem.model();
    }
  }

  /** Each block by its path, for placing a fault. */
  private final Map<String, Section> blocks = new HashMap<>();

  /** The formulas beyond the model's own law, which may use parameters that the model lacks. */
  private final List<Formula> formulas = new ArrayList<>();

  private final Section root;

  private ModelKeys(Section root) {
    this.root = root;
    blocks.put("", root);
    formulas.addAll(IdleParameters.formulasBeyondProblem(root));
  }

  static Chosen read(Section root) {
    return new ModelKeys(root).read();
  }

  private Chosen read() {
    Section model = block(root, "model", "name = cucker-smale");
    List<String> names = new ArrayList<>(model.at("name", Models::names));
    names.add(Formulas.MODEL_NAME);
    model.require("name", "it is one of " + String.join(", ", names));
    String name =
        model.read(
            "name", "", value -> Values.choice(value, names, "; a model in Java needs --jars"));
    Optional<ModelKind> kind =
        name.equals(Formulas.MODEL_NAME) ? Optional.empty() : Optional.of(ModelRegistry.find(name));
    ModelKind.Defaults usual = kind.map(ModelKind::defaults).orElse(ModelKind.Defaults.GENERAL);
    int dimension = model.integer("dimension", usual.dimension(), 1, Shape.MAX_DIMENSION);
    model.integer("order", kind.map(ModelKind::order).orElse(2), 1, 2);
    readLaw(model, name);
    Section named = block(model, Language.NAMED, "density = \"others(1, 0.5)\"");
    named.keys().forEach(key -> named.read(key, "", this::formula));
    readSurroundings(model, dimension);
    readCost(block(root, "cost", "control-weight = 0.1"), usual, dimension);
    Section observables = block(root, "observables", "drift = \"mean(x1)\"");
    observables.keys().forEach(key -> note(observables.text(key, "")));
    Section given = block(model, "model.parameters", "beta = 1");
    Map<String, Double> parameters = parameters(given, kind);
    Section traits = Objects.requireNonNull(blocks.get("model.traits"));
    traits.keys().stream()
        .filter(parameters::containsKey)
        .forEach(
            key -> traits.warn(key, "formulas see the parameter " + key + ", and not this trait"));
    named.keys().stream()
        .filter(key -> parameters.containsKey(key) || traits.keys().contains(key))
        .forEach(
            key ->
                named.warn(
                    key, "formulas see the parameter or trait " + key + ", and not this formula"));
    return new Chosen(
        build(), parameters, given, new Interval(-usual.reach(), usual.reach()), usual.dt());
  }

  private static void readLaw(Section model, String name) {
    for (String term : Formulas.TERMS) {
      if (name.equals(Formulas.MODEL_NAME)) {
        model.text(term, "0");
      } else if (model.keys().contains(term)) {
        throw model.error(term, name + " has its own law; formulas need name = custom");
      }
    }
    ModelCode.fingerprint(name).ifPresent(hash -> model.resolve("code", hash));
  }

  private void readSurroundings(Section model, int dimension) {
    perAxis(model, "force", 0.0, dimension, this::formula);
    perAxis(model, "noise", 0.0, dimension, this::formula);
    model.unlessDefault("actuation", 1.0, this::formula);
    Section traits = block(model, "model.traits", "leader = 0");
    traits.keys().forEach(key -> traits.number(key, 0));
    Section domain = block(model, "model.domain", "box = [-1, 1], boundary = periodic");
    domain.unlessDefault(
        "box", List.of(), value -> collapse(Values.perAxis(LawKeys.ranges(value), dimension)));
    perAxis(domain, "boundary", "open", dimension, value -> Values.choice(value, BOUNDARIES));
  }

  private void readCost(Section cost, ModelKind.Defaults usual, int dimension) {
    List<?> given = cost.<List<?>>read("target", usual.target(), this::target);
    cost.resolve(
        "target",
        given.isEmpty() ? CONSENSUS : cost.at("target", () -> Values.perAxis(given, dimension)));
    cost.positive("control-weight", usual.controlWeight());
    cost.unlessDefault("running", List.of(), this::formula);
    cost.unlessDefault("terminal", 0.0, this::formula);
    cost.unlessDefault("control-l1", 0.0, Values::notNegative);
    cost.positiveOrNone("control-limit");
  }

  private List<Object> target(ConfigValue value) {
    if (Values.isWord(value, CONSENSUS)) {
      return List.of();
    }
    boolean isMisspelt =
        value.unwrapped() instanceof String text && Spelling.isClose(text, CONSENSUS);
    if (isMisspelt || value.unwrapped().equals(List.of())) {
      throw Values.mismatch(value, "consensus, a number, or a list of one number an axis");
    }
    return Values.list(value, this::formula);
  }

  private Map<String, Double> parameters(Section given, Optional<ModelKind> kind) {
    Map<String, Double> parameters = new TreeMap<>();
    given.keys().stream()
        .filter(key -> kind.isEmpty() || formulas.stream().anyMatch(formula -> formula.names(key)))
        .forEach(key -> parameters.put(key, 0.0));
    kind.ifPresent(named -> parameters.putAll(named.defaultParameters()));
    parameters.replaceAll(given::number);
    return parameters;
  }

  private Problem build() {
    try {
      return Problem.fromKeys(root.resolvedKeys().values());
    } catch (KeyException fault) {
      String key = fault.key();
      String path =
          blocks.keySet().stream()
              .filter(block -> block.isEmpty() || key.startsWith(block + "."))
              .max(Comparator.comparingInt(String::length))
              .orElseThrow();
      throw Objects.requireNonNull(blocks.get(path))
          .error(path.isEmpty() ? key : key.substring(path.length() + 1), fault.problem());
    }
  }

  /** A number if it is one, so that 0.1 and "0.10" are the same key, and else the text. */
  private Object formula(ConfigValue value) {
    if (value instanceof ConfigList) {
      throw Values.mismatch(value, "one formula");
    }
    String text = Values.text(value);
    return Values.isNumber(value) ? Values.number(value) : note(text);
  }

  private String note(String text) {
    formulas.add(new Formula("", text));
    return text;
  }

  private Section block(Section parent, String path, String example) {
    Section block = parent.section(path.substring(path.lastIndexOf('.') + 1), example);
    blocks.put(path, block);
    return block;
  }

  private static void perAxis(
      Section section,
      String key,
      Object fallback,
      int dimension,
      Function<ConfigValue, ?> convert) {
    section.unlessDefault(
        key, fallback, value -> collapse(Values.perAxis(Values.list(value, convert), dimension)));
  }

  /** Where all axes are equal, one is recorded. */
  static Object collapse(List<?> axes) {
    return axes.stream().distinct().count() == 1 ? axes.get(0) : axes;
  }
}
