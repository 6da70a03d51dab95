package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigValue;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the blocks {@code model} and {@code cost}. */
final class ModelKeys {
  private static final String CONSENSUS = "consensus";

  /** A model, with the box and the time step that other keys take as their defaults. */
  record Chosen(Model model, Interval box, double dt) {}

  /** What a model's name implies for the keys that a scenario leaves out. */
  private record Usual(
      int dimension, List<Double> target, double controlWeight, double reach, double dt) {}

  private ModelKeys() {}

  static Chosen read(Section section, Section costSection) {
    List<String> names = List.of(Models.SZNAJD, Models.CUCKER_SMALE, Models.QUASI_MORSE);
    section.require("name", "it is one of " + String.join(", ", names));
    String name = section.choice("name", "", names);
    Usual usual = usual(name);
    int dimension = section.integer("dimension", usual.dimension, 1, Shape.MAX_DIMENSION);
    Cost cost = cost(costSection, usual, dimension);
    Map<String, Double> parameters = new TreeMap<>(Models.defaultParameters(name));
    Section given = section.section("parameters");
    parameters.replaceAll(given::number);
    Model model = section.at("parameters", () -> builtIn(name, dimension, cost, parameters));
    return new Chosen(model, new Interval(-usual.reach, usual.reach), usual.dt);
  }

  private static Usual usual(String name) {
    return switch (name) {
      case Models.SZNAJD -> new Usual(1, List.of(0.0), 0.05, 1, 0.01);
      case Models.CUCKER_SMALE -> new Usual(15, List.of(), 0.005, 5, 0.05);
      case Models.QUASI_MORSE -> new Usual(3, List.of(), 0.005, 4, 0.02);
      default -> new Usual(2, List.of(), 0.005, 1, 0.05);
    };
  }

  private static Model builtIn(
      String name, int dimension, Cost cost, Map<String, Double> parameters) {
    return switch (name) {
      case Models.SZNAJD -> Models.sznajd(dimension, cost, parameters);
      case Models.CUCKER_SMALE -> Models.cuckerSmale(dimension, cost, parameters);
      default -> Models.quasiMorse(dimension, cost, parameters);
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
