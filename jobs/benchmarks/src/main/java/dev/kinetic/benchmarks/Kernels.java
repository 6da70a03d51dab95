package dev.kinetic.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.riccati.Riccati;
import dev.kinetic.spark.settings.Scenario;
import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Times one kernel on one thread. A workload is one of:
 *
 * <pre>
 * control:SCENARIO:CONTROLLER   the controls of a full batch of pairs
 * step:SCENARIO:CONTROLLER      the same, and the time step
 * formula:SCENARIO              a step under exact control, with the model written as formulas
 * dl4j:ROWS                     DL4J's output() for the u-FNN of Cucker-Smale
 * riccati:FILE                  the dense solver on each [A, B, Q, R] of a JSON list
 * </pre>
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
public class Kernels {
  @Param("control:quasi-morse:exact")
  public String workload = "";

  private Supplier<Object> work = Object::new;

  @Setup
  public void prepare() throws IOException {
    String[] words = workload.split(":", 3);
    work =
        switch (words[0]) {
          case "control" -> control(Shipped.scenario(words[1]), words[2]);
          case "step" -> step(Shipped.scenario(words[1]), words[2]);
          case "formula" -> formulaStep(Shipped.scenario(words[1]));
          case "dl4j" -> dl4j(Integer.parseInt(words[1]));
          case "riccati" -> riccati(new File(words[1]));
          default -> throw new IllegalArgumentException("no such workload: " + workload);
        };
  }

  @Benchmark
  public Object run() {
    return work.get();
  }

  private static Supplier<Object> control(Scenario scenario, String controller) {
    PairStepper stepper =
        new PairStepper(scenario.model(), Shipped.controller(scenario, controller));
    PairBatch pairs = Shipped.pairs(scenario);
    return () -> {
      stepper.control(pairs);
      return pairs;
    };
  }

  private static Supplier<Object> step(Scenario scenario, String controller) {
    return step(scenario, scenario.model(), Shipped.controller(scenario, controller));
  }

  private static Supplier<Object> formulaStep(Scenario scenario) {
    Model model = Rewritten.asFormulas(scenario.model());
    return step(scenario, model, Controllers.exact(model));
  }

  /** Starts from the same states each time, which a converged batch would not stand for. */
  private static Supplier<Object> step(Scenario scenario, Model model, Controller controller) {
    PairStepper stepper = new PairStepper(model, controller);
    PairBatch start = Shipped.pairs(scenario);
    PairBatch pairs = Shipped.pairs(scenario);
    return () -> {
      for (int column = 0; column < pairs.a.length; column++) {
        System.arraycopy(start.a[column], 0, pairs.a[column], 0, pairs.size);
        System.arraycopy(start.b[column], 0, pairs.b[column], 0, pairs.size);
      }
      stepper.step(pairs);
      return pairs;
    };
  }

  private static Supplier<Object> dl4j(int rows) {
    MultiLayerNetwork network =
        new MultiLayerNetwork(
            new NeuralNetConfiguration.Builder()
                .list()
                .layer(dense(61, 100, Activation.SOFTPLUS))
                .layer(dense(100, 30, Activation.IDENTITY))
                .build());
    network.init();
    INDArray inputs = Nd4j.randn(rows, 61);
    return () -> {
      try (INDArray outputs = network.output(inputs)) {
        return outputs.getFloat(0, 0);
      }
    };
  }

  private static DenseLayer dense(int inputs, int units, Activation activation) {
    return new DenseLayer.Builder().nIn(inputs).nOut(units).activation(activation).build();
  }

  private static Supplier<Object> riccati(File file) throws IOException {
    double[][][][] problems = new ObjectMapper().readValue(file, double[][][][].class);
    return () -> {
      double residuals = 0;
      for (double[][][] problem : problems) {
        residuals += Riccati.solve(problem[0], problem[1], problem[2], problem[3]).residual();
      }
      return residuals;
    };
  }
}
