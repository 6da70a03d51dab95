package dev.kinetic.benchmarks;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.TimeScale;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Population;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;

/** The scenarios of conf/, and their controllers. */
final class Shipped {
  private Shipped() {}

  static Scenario scenario(String name, String... assignments) {
    ScenarioFile file =
        ScenarioFile.read(System.getProperty("kinetic.home") + "/conf/" + name + ".conf");
    for (String assignment : assignments) {
      file = file.set(assignment);
    }
    return file.scenario();
  }

  static Population population(Scenario scenario) {
    return ((Initial.Drawn) scenario.simulation().initial()).population();
  }

  /** A full batch of pairs from the initial population. */
  static PairBatch pairs(Scenario scenario) {
    PairBatch pairs = new PairBatch(scenario.model().shape());
    int width = pairs.shape.width();
    double[] rows = new double[2 * width];
    for (; pairs.size < PairBatch.CAPACITY; pairs.size++) {
      population(scenario).read(2 * pairs.size, 2, rows);
      for (int column = 0; column < width; column++) {
        pairs.a[column][pairs.size] = rows[column];
        pairs.b[column][pairs.size] = rows[width + column];
      }
    }
    Arrays.fill(pairs.dt, scenario.simulation().time().dt(0));
    return pairs;
  }

  /** The exact controller, or a network with random weights, which take as long as trained ones. */
  static Controller controller(Scenario scenario, String name) {
    if (name.equals("exact")) {
      return Controllers.exact(scenario.model());
    }
    NetworkSettings settings = Objects.requireNonNull(scenario.networks().get(name), name);
    PairEncoding encoding = PairEncoding.of(settings.learns(), scenario.model());
    int inputs = encoding.inputNames().size();
    List<Layer> layers = new ArrayList<>(settings.candidates().get(0));
    layers.add(new Layer.Dense(encoding.outputNames().size(), Activation.IDENTITY));
    float[] weights = new float[(int) LayerStack.parameterCount(inputs, layers)];
    Random random = new Random(1);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = random.nextFloat(-0.2f, 0.2f);
    }
    // Small outputs keep a simulation under the untrained network finite.
    Scaling scaling =
        new Scaling(
            encoding.inputNames().stream()
                .map(input -> new Scaling.Input(input, 0, 0.3, scenario.samples().box()))
                .toList(),
            encoding.outputNames().stream()
                .map(output -> new Scaling.Output(output, 0, 1e-3))
                .toList(),
            TimeScale.none(new Interval(0.001, 1)));
    return new Network(settings.learns(), scaling, new LayerStack(inputs, layers, weights))
        .controller(scenario.problem());
  }
}
