package dev.kinetic.jobs.networks;

import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.util.MathArrays;

/** The scores of fit from their definitions, a sample at a time and without Spark. */
record PlainScores(double r2, double mse, double mrePercent) {
  static PlainScores of(Run run, String name, String split) {
    Model model = run.scenario.model();
    Network network = run.network(name);
    boolean next = network.learns() == Learns.NEXT_STATE;
    ClosedLoop loop = new ClosedLoop(model, network.controller(model));
    List<double[]> guesses = new ArrayList<>();
    for (double[] row : read(run, split, inputs(model))) {
      ClosedLoop.Step step = loop.step(Arrays.copyOf(row, row.length - 1), row[row.length - 1]);
      int driven = 2 * model.shape().drivenOffset();
      guesses.add(next ? Arrays.copyOfRange(step.next(), driven, row.length - 1) : step.control());
    }
    List<String> truth =
        PairEncoding.of(network.learns() == Learns.GAIN ? Learns.CONTROL : network.learns(), model)
            .outputNames()
            .stream()
            .map(output -> output.replace("rate_", "next_"))
            .toList();
    return compare(read(run, split, truth), guesses.toArray(double[][]::new));
  }

  /** The test scores of Commons Math's least squares, fitted to the train split's controls. */
  static PlainScores ofLinearControl(Run run) {
    Model model = run.scenario.model();
    List<String> controls = PairEncoding.of(Learns.CONTROL, model).outputNames();
    double[][] train = read(run, "train", inputs(model));
    double[][] labels = read(run, "train", controls);
    double[][] test = read(run, "test", inputs(model));
    double[][] guesses = new double[test.length][controls.size()];
    for (int j = 0; j < controls.size(); j++) {
      OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
      regression.newSampleData(column(labels, j), train);
      double[] fit = regression.estimateRegressionParameters();
      double[] slopes = Arrays.copyOfRange(fit, 1, fit.length);
      for (int row = 0; row < test.length; row++) {
        guesses[row][j] = fit[0] + MathArrays.linearCombination(slopes, test[row]);
      }
    }
    return compare(read(run, "test", controls), guesses);
  }

  static List<String> inputs(Model model) {
    return PairEncoding.of(Learns.CONTROL, model).inputNames();
  }

  static double[][] read(Run run, String split, List<String> columns) {
    List<double[]> rows = new ArrayList<>();
    try (TableReader table = Tables.read(run.folder.storage(), run.folder.path("samples"))) {
      while (table.next()) {
        if (table.getString("split").equals(split)) {
          rows.add(columns.stream().mapToDouble(table::getDouble).toArray());
        }
      }
    }
    return rows.toArray(double[][]::new);
  }

  private static PlainScores compare(double[][] truth, double[][] guesses) {
    double squares = 0;
    double relative = 0;
    for (int row = 0; row < truth.length; row++) {
      double error = MathArrays.distance(truth[row], guesses[row]);
      squares += error * error;
      relative += error / MathArrays.safeNorm(truth[row]);
    }
    double deviations = 0;
    for (int j = 0; j < truth[0].length; j++) {
      deviations += truth.length * StatUtils.populationVariance(column(truth, j));
    }
    return new PlainScores(
        1 - squares / deviations,
        squares / truth.length / truth[0].length,
        100 * relative / truth.length);
  }

  private static double[] column(double[][] rows, int j) {
    return Arrays.stream(rows).mapToDouble(row -> row[j]).toArray();
  }
}
