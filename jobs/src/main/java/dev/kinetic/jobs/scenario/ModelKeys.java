package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.riccati.Riccati;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the blocks {@code model} and {@code cost}. */
final class ModelKeys {
  private static final String CONSENSUS = "consensus";

  /** A model, with its parameters, and the box and the time step that other keys default to. */
  record Chosen(Model model, Map<String, Double> parameters, Interval box, double dt) {}

  /** What a model's name implies for the keys that a scenario leaves out. */
  private record Usual(
      int dimension, List<Double> target, double controlWeight, double reach, double dt) {}

  private ModelKeys() {}

  static Chosen read(Section section, Section costSection) {
    List<String> names = new ArrayList<>(section.at("name", Models::names));
    names.add(Formulas.MODEL_NAME);
    section.require("name", "it is one of " + String.join(", ", names));
    String name =
        section.read(
            "name", "", value -> Values.choice(value, names, "; a model in Java needs --jars"));
    Usual usual = usual(name);
    int dimension = section.integer("dimension", usual.dimension, 1, Shape.MAX_DIMENSION);
    Cost cost = cost(costSection, usual, dimension);
    Map<String, Double> parameters = parameters(section.section("parameters"), name);
    Model model =
        name.equals(Formulas.MODEL_NAME)
            ? ofFormulas(section, dimension, cost, parameters)
            : ofName(section, name, dimension, cost, parameters);
    return new Chosen(model, parameters, new Interval(-usual.reach, usual.reach), usual.dt);
  }

  private static Usual usual(String name) {
    return switch (name) {
      case Models.SZNAJD -> new Usual(1, List.of(0.0), 0.05, 1, 0.01);
      case Models.CUCKER_SMALE -> new Usual(15, List.of(), 0.005, 5, 0.05);
      case Models.QUASI_MORSE -> new Usual(3, List.of(), 0.005, 4, 0.02);
      case Models.ANISOTROPIC -> new Usual(10, List.of(), 0.05, 0.5, 0.05);
      default -> new Usual(2, List.of(), 0.005, 1, 0.05);
    };
  }

  private static Map<String, Double> parameters(Section given, String model) {
    Map<String, Double> parameters = new TreeMap<>();
    if (model.equals(Formulas.MODEL_NAME)) {
      given.keys().forEach(key -> parameters.put(key, 0.0));
    } else {
      parameters.putAll(Models.defaultParameters(model));
    }
    parameters.replaceAll(given::number);
    return parameters;
  }

  private static Model ofFormulas(
      Section section, int dimension, Cost cost, Map<String, Double> parameters) {
    Shape shape = new Shape(section.integer("order", 2, 1, 2), dimension);
    Map<String, String> formulas = new TreeMap<>();
    Formulas.TERMS.forEach(term -> formulas.put(term, section.text(term, "0")));
    try {
      return Formulas.model(shape, cost, formulas, parameters);
    } catch (FormulaException e) {
      throw section.error(e.formula(), withoutName(e));
    } catch (InputException e) {
      throw section.error("parameters", String.valueOf(e.getMessage()));
    }
  }

  /** A formula's fault, for a message that names its key already. */
  static String withoutName(FormulaException fault) {
    return String.valueOf(fault.getMessage()).replaceFirst("^the formula \\S+, ", "");
  }

  private static Model ofName(
      Section section, String name, int dimension, Cost cost, Map<String, Double> parameters) {
    for (String term : Formulas.TERMS) {
      if (section.keys().contains(term)) {
        throw section.error(term, name + " has its own law; formulas need name = custom");
      }
    }
    int order = Models.order(name);
    if (section.integer("order", order, 1, 2) != order) {
      throw section.error("order", name + " has order " + order);
    }
    ModelCode.fingerprint(name).ifPresent(hash -> section.resolve("code", hash));
    // A dense model is limited in size before it looks at its parameters.
    boolean tooLarge = 2 * order * dimension > Riccati.MAX_SIZE;
    return switch (name) {
      case Models.SZNAJD ->
          section.at("parameters", () -> Models.sznajd(dimension, cost, parameters));
      case Models.CUCKER_SMALE ->
          section.at("parameters", () -> Models.cuckerSmale(dimension, cost, parameters));
      case Models.QUASI_MORSE ->
          section.at("parameters", () -> Models.quasiMorse(dimension, cost, parameters));
      default ->
          section.at(
              tooLarge ? "dimension" : "parameters",
              () -> Models.dense(name, dimension, cost, parameters));
    };
  }

  private static Cost cost(Section cost, Usual usual, int dimension) {
    List<Double> given = cost.read("target", usual.target, ModelKeys::target);
    List<Double> target =
        given.isEmpty() ? given : cost.at("target", () -> Values.perAxis(given, dimension));
    cost.resolve("target", target.isEmpty() ? CONSENSUS : target);
    return new Cost(target, cost.positive("control-weight", usual.controlWeight));
  }

  private static List<Double> target(ConfigValue value) {
    if (Values.isWord(value, CONSENSUS)) {
      return List.of();
    }
    if ((value.unwrapped() instanceof String text && text.matches("\\p{L}.*"))
        || value.unwrapped().equals(List.of())) {
      throw Values.mismatch(value, "consensus, a number, or a list of one number an axis");
    }
    return Values.list(value, Values::number);
  }
}
