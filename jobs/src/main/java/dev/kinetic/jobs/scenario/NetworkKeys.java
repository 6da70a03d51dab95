package dev.kinetic.jobs.scenario;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.policy.Family;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.policy.PolicyInput;
import dev.kinetic.core.policy.Risk;
import dev.kinetic.core.policy.TrainingSchedule;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads one block under {@code networks}. */
final class NetworkKeys {
  private static final int MOST_LAYERS = 16;
  private static final int MOST_UNITS = 1024;
  private static final int MOST_CANDIDATES = 100;
  private static final int MOST_SEEN = 100;
  private static final int MOST_EPOCHS = 100_000;
  private static final int EPOCHS_PER_ROUND = 50;
  private static final String STATE_LAYERS = "[{ units = 100 }]";
  private static final String TANH_LAYERS =
      "[{ units = 32, activation = tanh }, { units = 32, activation = tanh }]";

  private NetworkKeys() {}

  static NetworkSettings read(Section network, Problem problem, boolean isUncertain) {
    Learns learns = network.choice("learns", Learns.CONTROL);
    if (learns.needsSamples()) {
      network.at("learns", () -> PairEncoding.of(learns, problem.model()));
      List<String> hidden = hiddenFromPairs(problem);
      if (!hidden.isEmpty()) {
        throw network.error(
            "learns",
            ("a " + learns.key() + " network learns from pairs that show nothing of ")
                + (String.join(" or ", hidden) + "; use learns = policy"));
      }
    }
    Section training = network.section("training");
    if (learns.needsSamples()) {
      for (String key : List.of("sees", "risk")) {
        if (network.has(key)) {
          throw network.error(
              key, "is for learns = policy, and a " + learns.key() + " network imitates exact");
        }
      }
      return new NetworkSettings(learns, candidates(network, learns), onSamples(training, learns));
    }
    return new NetworkSettings(
        learns,
        candidates(network, learns),
        onClouds(training, Family.cloudsPerEpoch(isUncertain)),
        sees(network, problem),
        risk(network, isUncertain));
  }

  private static Optional<List<PolicyInput>> sees(Section network, Problem problem) {
    if (!network.has("sees")) {
      return Optional.empty();
    }
    List<String> formulas = network.list("sees", List.of(), Values::text);
    if (formulas.size() > MOST_SEEN) {
      throw network.error("sees", "may list at most " + MOST_SEEN + " formulas");
    }
    return Optional.of(network.at("sees", () -> Inputs.of(formulas, problem)));
  }

  private static Risk risk(Section network, boolean isUncertain) {
    boolean isWorst = network.switches("risk", "mean", "worst");
    if (network.has("risk") && !isUncertain) {
      network.warn("risk", "has no effect, since nothing is listed under uncertain");
    }
    return isWorst ? Risk.WORST : Risk.MEAN;
  }

  /** What the exact controller depends on beyond a pair's state and its time step. */
  private static List<String> hiddenFromPairs(Problem problem) {
    List<String> hidden = new ArrayList<>();
    Optional<AgentFormulas> law = problem.coefficients();
    if (law.filter(AgentFormulas::seesTraits).isPresent()) {
      hidden.add("the traits in the model's law");
    }
    if (law.filter(AgentFormulas::seesTime).isPresent()) {
      hidden.add("the t in the model's law");
    }
    if (!Formulas.populationTerms(problem.model()).isEmpty()) {
      hidden.add("the mean or others in the model's law");
    }
    if (problem.objective().movesTarget()) {
      hidden.add("the motion of cost.target");
    }
    if (problem.domain().has(Domain.Boundary.PERIODIC)) {
      hidden.add("the periodic axes of model.domain");
    }
    return hidden;
  }

  /** Candidates take the place of the layers, so that a search can be laid over a shipped file. */
  private static List<List<Layer>> candidates(Section network, Learns learns) {
    String fallback = learns == Learns.GAIN || learns == Learns.POLICY ? TANH_LAYERS : STATE_LAYERS;
    List<Layer> layers = layers(network, fallback);
    List<Section> candidates = network.sections("candidates", "[]");
    if (candidates.size() > MOST_CANDIDATES) {
      throw network.error("candidates", "may list at most " + MOST_CANDIDATES + " architectures");
    }
    return candidates.isEmpty()
        ? List.of(layers)
        : candidates.stream()
            .map(one -> layers(one.require("layers", "each candidate lists its layers"), fallback))
            .toList();
  }

  private static List<Layer> layers(Section parent, String fallback) {
    List<Section> layers = parent.sections("layers", fallback);
    if (layers.size() > MOST_LAYERS) {
      throw parent.error("layers", "may list at most " + MOST_LAYERS + " layers");
    }
    return layers.stream().map(NetworkKeys::layer).toList();
  }

  private static Layer layer(Section layer) {
    boolean dense = layer.choice("type", "dense", List.of("dense", "lstm")).equals("dense");
    int units = layer.integer("units", 100, 1, MOST_UNITS);
    Activation activation =
        layer.choice("activation", dense ? Activation.SOFTPLUS : Activation.TANH);
    return dense
        ? new Layer.Dense(units, activation)
        : new Layer.Lstm(units, activation, layer.choice("gate", Activation.SIGMOID));
  }

  private static Training onSamples(Section training, Learns learns) {
    int epochs = training.integer("epochs", learns == Learns.GAIN ? 10 : 30, 1, MOST_EPOCHS);
    return new Training(
        training.choice("optimizer", Optimizer.SOAP),
        epochs,
        training.integerOrAuto("batch-size", 1, Training.MOST_BATCH),
        training.positive("learning-rate", 0.015),
        training.integer("patience", Math.max(10, epochs / 2), 1, MOST_EPOCHS),
        training.integer("workers", 1, 1, 1024),
        training.integer("epochs-per-round", Math.max(2, epochs / 20), 1, MOST_EPOCHS),
        /* isOpenEnded= */ false);
  }

  private static Training onClouds(Section training, int clouds) {
    OptionalInt given = training.integerOrAuto("epochs", 1, MOST_EPOCHS);
    int epochs = given.orElse(TrainingSchedule.MOST_EPOCHS);
    // Fewer updates must be longer ones. This is the usual rate at 300 epochs.
    double rate = Math.min(150, Math.round(866 / Math.sqrt(epochs))) / 1000.0;
    return new Training(
        training.choice("optimizer", Optimizer.SOAP),
        epochs,
        training.integerOrAuto("batch-size", 2 * clouds, Training.MOST_BATCH),
        training.positive("learning-rate", given.isEmpty() ? TrainingSchedule.USUAL_RATE : rate),
        // The noise of the clouds hides progress until the rate has fallen.
        ofEpochs(training, "patience", given.isEmpty(), epochs),
        training.integer("workers", 1, 1, 1024),
        ofEpochs(
            training,
            "epochs-per-round",
            given.isEmpty(),
            given.isEmpty() ? EPOCHS_PER_ROUND : Math.max(1, epochs / 10)),
        given.isEmpty());
  }

  /** A count whose default follows the epochs, and so is {@code auto} where they are. */
  private static int ofEpochs(Section training, String key, boolean isAuto, int usual) {
    return isAuto
        ? training.integerOrAuto(key, 1, MOST_EPOCHS).orElse(usual)
        : training.integer(key, usual, 1, MOST_EPOCHS);
  }
}
