package dev.kinetic.core.problem;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.formula.PopulationFormulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelKind;
import dev.kinetic.core.model.ModelRegistry;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.riccati.Riccati;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Builds the parts of a {@link Problem} from keys. Scenarios and stored networks both come through
 * here. A key that 1.0.0 did not have may be absent, and then has its default.
 */
final class ProblemKeys {
  private static final String PARAMETERS = "model.parameters";
  private static final String TARGET = "cost.target";
  private static final String BOX = "model.domain.box";
  private static final String BOUNDARY = "model.domain.boundary";
  private static final int MOST_MEANS = 1024;

  private final JsonKeys keys;
  private final Map<String, Double> parameters;
  private final Map<String, String> named = new TreeMap<>();

  ProblemKeys(Map<String, String> values) {
    keys = new JsonKeys(values);
    parameters = keys.numbersIn(PARAMETERS);
    ColumnNames.ofFormulas(keys)
        .forEach(name -> named.put(name, keys.text(Language.NAMED + "." + name)));
  }

  Language language(Shape shape) {
    return new Language(shape, parameters, named);
  }

  /** A copy of the keys. */
  Map<String, String> values() {
    return new TreeMap<>(keys.values());
  }

  Model model() {
    String name = keys.text("model.name");
    int order = (int) keys.number("model.order");
    int dimension = (int) keys.number("model.dimension");
    Shape shape = new Shape(order, dimension, ColumnNames.ofTraits(keys));
    KeyException.at(PARAMETERS, () -> language(shape).checked());
    double weight = keys.number("cost.control-weight");
    Cost cost = KeyException.at(TARGET, () -> new Cost(target(shape).at(0), weight));
    if (name.equals(Formulas.MODEL_NAME)) {
      Map<String, String> formulas = new TreeMap<>();
      Formulas.TERMS.stream()
          .filter(term -> keys.has("model." + term))
          .forEach(term -> formulas.put(term, keys.text("model." + term)));
      return KeyException.at(PARAMETERS, () -> Formulas.model(language(shape), cost, formulas));
    }
    ModelKind kind = KeyException.at("model.name", () -> ModelRegistry.find(name));
    if (order != kind.order()) {
      throw new KeyException("model.order", name + " has order " + kind.order());
    }
    Map<String, Double> own = new TreeMap<>(kind.defaultParameters());
    own.replaceAll(parameters::getOrDefault);
    // A dense model is limited in size before it looks at its parameters.
    boolean isLarge = 2 * shape.width() > Riccati.MAX_SIZE;
    return KeyException.at(
        isLarge ? "model.dimension" : PARAMETERS, () -> kind.make(shape, cost, own));
  }

  Map<String, Double> traits() {
    return keys.numbersIn("model.traits");
  }

  Domain domain(Shape shape) {
    if (!keys.has(BOX)) {
      if (keys.has(BOUNDARY)) {
        throw new KeyException(BOUNDARY, "needs " + BOX + ", such as [-1, 1]");
      }
      return Domain.UNBOUNDED;
    }
    JsonNode box = keys.value(BOX);
    int d = shape.dimension();
    List<JsonNode> ranges = JsonKeys.perAxis(BOX, box, box.path(0).isArray(), d);
    List<Domain.Axis> axes = new ArrayList<>();
    for (int axis = 0; axis < d; axis++) {
      double lower = JsonKeys.number(BOX, ranges.get(axis).path(0));
      double upper = JsonKeys.number(BOX, ranges.get(axis).path(1));
      if (!(lower < upper)) {
        throw new KeyException(BOX, "is empty on axis " + (axis + 1) + ": " + ranges.get(axis));
      }
      String word = keys.has(BOUNDARY) ? keys.perAxis(BOUNDARY, d).get(axis).asText() : "open";
      Domain.Boundary boundary =
          Stream.of(Domain.Boundary.values())
              .filter(each -> each.name().equalsIgnoreCase(word))
              .findFirst()
              .orElseThrow(() -> new KeyException(BOUNDARY, "there is no boundary " + word));
      axes.add(new Domain.Axis(new Interval(lower, upper), boundary));
    }
    return new Domain(axes);
  }

  /** A formula an axis, or none if all are 0. */
  AgentFormulas perAxis(String key, Shape shape) {
    List<Formula> formulas = formulas(key, shape.dimension());
    return noneIfAll(0, shape, KeyException.at(key, () -> language(shape).perAxis(formulas)));
  }

  /** One formula, or none if it is the constant that the key defaults to. */
  AgentFormulas unless(String key, double constant, Shape shape) {
    return noneIfAll(constant, shape, compile(key, shape, formulas(key, 1)));
  }

  Objective objective(Model model, Domain domain) {
    Shape shape = model.shape();
    List<Formula> own = formulas("cost.running", 1);
    boolean isOnCircle = shape.order() == 1 && domain.has(Domain.Boundary.PERIODIC);
    List<Formula> running = own.isEmpty() && isOnCircle ? periodicDistance(shape, domain) : own;
    double l1 = keys.has("cost.control-l1") ? keys.number("cost.control-l1") : 0;
    double limit =
        keys.has("cost.control-limit")
            ? keys.number("cost.control-limit")
            : Double.POSITIVE_INFINITY;
    if (l1 < 0 || limit <= 0) {
      throw new KeyException(l1 < 0 ? "cost.control-l1" : "cost.control-limit", "must be positive");
    }
    return new Objective(
        model.cost(),
        target(shape),
        compile("cost.running", shape, running),
        own.isEmpty(),
        unless("cost.terminal", 0, shape),
        l1,
        limit);
  }

  List<String> observableNames() {
    return ColumnNames.ofObservables(keys);
  }

  PopulationFormulas observables(Shape shape) {
    List<Formula> formulas =
        observableNames().stream()
            .map(name -> new Formula("observables." + name, keys.text("observables." + name)))
            .toList();
    PopulationFormulas compiled =
        KeyException.at(PARAMETERS, () -> PopulationFormulas.ofMeans(language(shape), formulas));
    if (compiled.terms().size() > MOST_MEANS) {
      throw new KeyException(
          "observables",
          "take " + compiled.terms().size() + " different means, but the limit is " + MOST_MEANS);
    }
    return compiled;
  }

  private List<Formula> targetFormulas(Shape shape) {
    return keys.has(TARGET) && keys.text(TARGET).equals("consensus")
        ? List.of()
        : formulas(TARGET, shape.dimension());
  }

  private PopulationFormulas target(Shape shape) {
    List<Formula> formulas = targetFormulas(shape);
    return KeyException.at(PARAMETERS, () -> PopulationFormulas.ofTime(language(shape), formulas));
  }

  /** On a circle there is no mean, and the target has many images. */
  private List<Formula> periodicDistance(Shape shape, Domain domain) {
    List<Formula> target = targetFormulas(shape);
    if (target.isEmpty()) {
      return List.of(new Formula(TARGET, "r^2 / 2"));
    }
    List<Formula> squares = new ArrayList<>();
    for (int axis = 0; axis < target.size(); axis++) {
      String gap = "x" + (axis + 1) + " - (" + target.get(axis).text() + ")";
      double length = domain.axes().get(axis).range().length();
      String nearest = "mod(%s + %s, %s) - %2$s".formatted(gap, length / 2, length);
      squares.add(new Formula(TARGET, "(" + (domain.isPeriodic(axis) ? nearest : gap) + ")^2"));
    }
    return squares;
  }

  private List<Formula> formulas(String key, int count) {
    return keys.has(key)
        ? keys.perAxis(key, count).stream().map(text -> new Formula(key, text.asText())).toList()
        : List.of();
  }

  private AgentFormulas noneIfAll(double constant, Shape shape, AgentFormulas compiled) {
    return compiled.areAll(constant) ? language(shape).compile(List.of()) : compiled;
  }

  private AgentFormulas compile(String key, Shape shape, List<Formula> formulas) {
    return KeyException.at(key, () -> language(shape).compile(formulas));
  }
}
