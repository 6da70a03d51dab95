package dev.kinetic.core.control;

import static dev.kinetic.core.Closeness.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.model.Shape;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ExactControlTest {
  /** The paper's Remark on the linear case: u → −(π_d·v + π_o·v*)/γ, with an error of order Δt. */
  @ParameterizedTest
  @CsvSource({"1, 0.05", "-1, 0.05", "0.3, 2", "5, 0.01"})
  void tendsToThePapersLinearLaw(double p, double gamma) {
    double root = Math.sqrt(gamma);
    double diagonal = root / 2 * (1 - 2 * root * p + Math.sqrt(1 + 4 * gamma * p * p));
    double[] limit = {-diagonal / gamma, -(root - diagonal) / gamma};
    IsotropicModel linear =
        Formulas.model(
            new Shape(1, 1),
            new Cost(List.of(0.0), gamma),
            Map.of("alignment", "p"),
            Map.of("p", p));
    for (Model model : List.of(linear, FullProblem.of(linear))) {
      double coarse = error(loop(model).step(new double[] {1, 0}, 1e-4).control(), limit);
      double fine = error(loop(model).step(new double[] {1, 0}, 1e-6).control(), limit);
      assertThat(fine).isLessThan(1e-5);
      assertThat(coarse / fine).isCloseTo(100, withinPercentage(1));
    }
  }

  /** With constant coefficients the law is optimal, so any other weight's law costs more. */
  @Test
  void noNeighbouringLawCostsLess() {
    Map<String, String> formulas = Map.of("self", "0.5", "alignment", "1", "attraction", "2");
    double[] costs = new double[3];
    Model model = Formulas.model(new Shape(2, 1), new Cost(List.of(0.0), 0.1), formulas, Map.of());
    for (int i = 0; i < 3; i++) {
      Cost assumed = new Cost(List.of(0.0), 0.099 + 0.001 * i);
      Controller law =
          Controllers.exact(Formulas.model(model.shape(), assumed, formulas, Map.of()));
      costs[i] =
          new ClosedLoop(model, law)
              .follow(new double[] {1, -1, 0.3, 2}, 0.1, 500).stream()
                  .mapToDouble(ClosedLoop.Step::runningCost)
                  .sum();
    }
    assertThat(costs[1]).isLessThan(costs[0]).isLessThan(costs[2]);
  }

  @Test
  void reachesATargetAtWhichTheModelDrifts() {
    IsotropicModel small = Models.quasiMorse(2, new Cost(List.of(2.0, -1.0), 0.005));
    for (Model model : List.of(small, FullProblem.of(small))) {
      double[] state = {0, 0, 0, 0, 0.1, 0.2, 0.1, 0.2};
      double[] last = loop(model).follow(state, 0.02, 150).get(149).next();
      assertThat(error(Arrays.copyOfRange(last, 4, 8), new double[] {2, -1, 2, -1}))
          .isLessThan(1e-10);
    }
  }

  @Test
  void aPathThatBlowsUpSaysWhen() {
    ClosedLoop loop = new ClosedLoop(PaperModels.SZNAJD.builtIn, Controllers.none());
    assertThatThrownBy(() -> loop.follow(new double[] {3, -3}, 1, 100))
        .hasMessageMatching(".*not finite after step \\d; dt is probably too large");
  }

  @ParameterizedTest
  @EnumSource
  void aBatchGivesEachPairItsOwnResult(PaperModels paper) {
    for (Model model : List.of(paper.builtIn, paper.asFormulas)) {
      PairBatch before = batch(model);
      PairBatch after = batch(model);
      new PairStepper(model, Controllers.exact(model)).step(after);
      ClosedLoop alone = loop(model);
      double[] state = new double[2 * model.shape().width()];
      for (int i = 0; i < before.size; i++) {
        PairStates.get(before, i, state);
        double[] expected = alone.step(state, before.dt[i]).next();
        PairStates.get(after, i, state);
        assertThat(Arrays.equals(state, expected)).as("pair %d", i).isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void allocatesNothingForAPair(PaperModels paper) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    for (Model model : List.of(paper.builtIn, paper.asFormulas)) {
      PairStepper stepper = new PairStepper(model, Controllers.exact(model));
      PairBatch pairs = batch(model);
      stepper.step(pairs);
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int step = 0; step < 20; step++) {
        stepper.step(pairs);
      }
      // The smallest object has 16 bytes; this allows a tenth of a byte a pair for the JVM's own.
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(2L * pairs.size);
    }
  }

  private static ClosedLoop loop(Model model) {
    return new ClosedLoop(model, Controllers.exact(model));
  }

  private static PairBatch batch(Model model) {
    Random random = new Random(1);
    PairBatch pairs = new PairBatch(model.shape());
    pairs.size = PairBatch.CAPACITY - 3;
    for (int i = 0; i < pairs.size; i++) {
      pairs.dt[i] = random.nextDouble(0.001, 0.1);
      PairStates.put(random.doubles(2L * model.shape().width(), -1, 1).toArray(), pairs, i);
    }
    return pairs;
  }
}
