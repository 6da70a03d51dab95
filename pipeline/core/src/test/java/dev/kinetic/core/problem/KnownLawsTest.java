package dev.kinetic.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Noisy simulations against laws that are known apart from this project.
 *
 * <p>Each estimate is the mean of 8 independent samples, and may miss by 5 standard errors. By
 * Student's law with 7 degrees of freedom, that raises a false alarm for 0.16% of the seeds, and
 * for 2% in the whole class. Each standard error has a bound too, so more noise cannot help a test.
 */
class KnownLawsTest {
  private static final int SAMPLES = 8;
  private static final double ERRORS = 5;
  private static final int AGENTS = 4096;

  /** The slowest mode of these laws decays in about one unit of time. */
  private static final double SETTLING = 6;

  private static final double SAMPLE_TIME = 4;

  private static final String LINE = "model.order = 1; model.dimension = 1;";

  /**
   * The values hold as Δt → 0, with D = noise²/2. Those of the first three models are the roots of
   * their self-consistency equations, by quadrature. The others are moments of Toscani's Beta law
   * and of the inverse gamma law of shape 5, written so that the wandering mean drops out.
   */
  enum SteadyState {
    KURAMOTO_AT_2_5(kuramoto(2.5), 0, 2, 0.02, 4, 0.015, 0.589708),
    KURAMOTO_AT_4(kuramoto(4), 0, 2, 0.02, 4, 0.003, 0.831462),
    KURAMOTO_AT_8(kuramoto(8), 0, 2, 0.02, 4, 0.001, 0.930152),
    DESAI_ZWANZIG_AT_0_2(desaiZwanzig(0.2), 0.5, 1.2, 0.04, 3, 0.007, 0.851479),
    DESAI_ZWANZIG_AT_0_3(desaiZwanzig(0.3), 0.3, 1.1, 0.04, 3, 0.014, 0.705495),
    FLOCK_AT_0_1(flock(0.1), 0.4, 0.9, 0.04, 5, 0.002, 0.908002),
    FLOCK_AT_0_2(flock(0.2), 0.3, 0.8, 0.04, 5, 0.006, 0.767058),
    OPINIONS(opinions(), 0, 0.6, 0.04, 3, 0.004, 1.0 / 5, 2.0 / 15),
    WEALTH(wealth(), 0.5, 1.5, 0.04, 3, 0.014, 5.0 / 4, 1.0 / 3);

    final String keys;
    final double lowestStart;
    final double highestStart;
    final double dt;

    /** The steepest slope of the drift near the steady state. */
    final double rate;

    /** Twice the usual standard error, which an estimate passes for 0.02% of the seeds. */
    final double largestError;

    @SuppressWarnings("ImmutableEnumChecker")
    final List<Double> expected;

    SteadyState(
        String keys,
        double lowestStart,
        double highestStart,
        double dt,
        double rate,
        double largestError,
        Double... expected) {
      this.keys = keys;
      this.lowestStart = lowestStart;
      this.highestStart = highestStart;
      this.dt = dt;
      this.rate = rate;
      this.largestError = largestError;
      this.expected = List.of(expected);
    }

    List<Estimate> measure(double step) {
      return settle(keys, new Interval(lowestStart, highestStart), step);
    }
  }

  private record Estimate(double value, double error) {
    static Estimate of(double[] samples) {
      double mean = Arrays.stream(samples).average().orElseThrow();
      double squares = Arrays.stream(samples).map(each -> (each - mean) * (each - mean)).sum();
      return new Estimate(mean, Math.sqrt(squares / (SAMPLES - 1) / SAMPLES));
    }
  }

  /**
   * Runs at Δt and Δt/2 extrapolate to Δt = 0. What is left of the time step's error is of second
   * order: about rate·Δt times the first-order error, which the two runs' difference measures.
   */
  @ParameterizedTest
  @EnumSource(SteadyState.class)
  void aPopulationSettlesInItsSteadyState(SteadyState law) {
    List<Estimate> coarse = law.measure(law.dt);
    List<Estimate> fine = law.measure(law.dt / 2);
    for (int index = 0; index < law.expected.size(); index++) {
      double change = fine.get(index).value - coarse.get(index).value;
      double error = Math.hypot(2 * fine.get(index).error, coarse.get(index).error);
      double tolerance = ERRORS * error + law.rate * law.dt * Math.abs(change);
      assertThat(error).isLessThan(law.largestError);
      assertThat(fine.get(index).value + change)
          .isCloseTo(law.expected.get(index), within(tolerance));
    }
  }

  /**
   * At a finite step, the density of infinitely many random pairs settles at 0.746877 and 0.815748,
   * by Fourier quadrature in NumPy. Quartering Δt must quarter the distance from the limit: the
   * second-order term adds log₄(1 + rate·Δt) = 0.2 to the order, and 5 standard errors add 0.15.
   */
  @Test
  void theErrorOfATimeStepIsOfFirstOrder() {
    SteadyState law = SteadyState.KURAMOTO_AT_4;
    Estimate coarse = law.measure(0.08).get(0);
    Estimate fine = law.measure(0.02).get(0);
    assertThat(coarse.value).isCloseTo(0.746877, within(ERRORS * coarse.error));
    assertThat(fine.value).isCloseTo(0.815748, within(ERRORS * fine.error));

    double limit = law.expected.get(0);
    double order = Math.log((coarse.value - limit) / (fine.value - limit)) / Math.log(4);
    assertThat(order).isCloseTo(1, within(0.35));
  }

  /**
   * Below K/D = 2 only chance aligns N oscillators: the order's mean square is 1/(N·(1 − K/2D)).
   */
  @Test
  void weaklyCoupledOscillatorsDoNotLock() {
    Estimate order = settle(kuramoto(1), new Interval(0, 2), 0.02).get(0);
    assertThat(order.value).isLessThan(Math.sqrt(2.0 / AGENTS));
  }

  /**
   * Under alignment 1, noise 0.5 and the control −k·x, the variance moves by V' = ((1 − Δt·(1 +
   * k))² + Δt²)·V + Δt/4. Dynamic programming over k gives the least cost, 0.374615. This holds at
   * the simulation's own Δt, so sampling is the only error.
   */
  @Test
  void theOptimalGainsCostWhatTheClosedFormSays() {
    double dt = 0.02;
    double weight = 0.5;
    double[] gains = new double[151];
    double perVariance = 0;
    double ofNoise = 0;
    for (int step = 149; step >= 0; step--) {
      double k = perVariance * (1 - dt) / (weight + perVariance * dt);
      gains[step] = k;
      ofNoise += perVariance * dt / 4;
      perVariance =
          dt * (1 + weight * k * k) + perVariance * (Math.pow(1 - dt * (1 + k), 2) + dt * dt);
    }
    assertThat(perVariance / 3 + ofNoise).isCloseTo(0.374615, within(1e-6));

    Controller law =
        () ->
            pairs -> {
              for (int i = 0; i < pairs.size; i++) {
                double k = gains[(int) Math.round(pairs.time[i] / dt)];
                pairs.controlA[0][i] = -k * pairs.a[0][i];
                pairs.controlB[0][i] = -k * pairs.b[0][i];
              }
            };
    Problem problem =
        Problems.of(LINE + "model.alignment = 1; model.noise = 0.5; cost.control-weight = 0.5");
    double[] costs = new double[SAMPLES];
    for (int seed = 0; seed < SAMPLES; seed++) {
      Trial trial =
          new Trial(problem, law, TimeGrid.of(150, dt), 1 << 15, new Interval(-1, 1), seed);
      costs[seed] = dt * trial.steps.stream().limit(150).mapToDouble(at -> at.runningCost()).sum();
    }
    Estimate cost = Estimate.of(costs);
    assertThat(cost.error).isLessThan(0.001);
    assertThat(cost.value).isCloseTo(0.374615, within(ERRORS * cost.error));
  }

  /** Each observable, averaged over stretches of time that are long enough to be independent. */
  private static List<Estimate> settle(String keys, Interval start, double dt) {
    Problem problem = Problems.of(keys);
    int skipped = (int) Math.round(SETTLING / dt);
    int length = (int) Math.round(SAMPLE_TIME / dt);
    TimeGrid time = TimeGrid.of(skipped + SAMPLES * length, dt);
    Trial trial =
        new Trial(problem, Controllers.none(), time, AGENTS, start, (keys + dt).hashCode());
    return IntStream.range(0, problem.observables().size())
        .mapToObj(trial::observed)
        .map(
            values ->
                IntStream.range(0, SAMPLES)
                    .map(sample -> skipped + sample * length)
                    .mapToDouble(from -> Arrays.stream(values, from, from + length).sum() / length)
                    .toArray())
        .map(Estimate::of)
        .toList();
  }

  private static String kuramoto(double couplingOverD) {
    return LINE
        + """
        model.force = '4 * sin(x1_other - x1)'; model.noise = 'sqrt(2 * 4 / %s)'
        model.domain.box = [0, 6.283185307179586]; model.domain.boundary = 'periodic'
        observables.order = 'hypot(mean(cos(x1)), mean(sin(x1)))'
        """
            .formatted(couplingOverD);
  }

  private static String desaiZwanzig(double d) {
    return LINE
        + """
        model.self = '1 - x1^2'; model.alignment = 1; model.noise = 'sqrt(2 * %s)'
        observables.side = 'abs(mean(x1))'
        """
            .formatted(d);
  }

  private static String flock(double d) {
    return """
        model.self = '2 * (1 - speed^2)'; model.alignment = 1; model.noise = 'sqrt(2 * %s)'
        observables.heading = 'hypot(mean(v1), mean(v2))'
        """
        .formatted(d);
  }

  /** The variance over 1 − m², and the third central moment over −m·(1 − m²). */
  private static String opinions() {
    return LINE
        + """
        model.alignment = 1; model.noise = 'sqrt(0.5 * (1 - x1^2))'
        model.domain.box = [-1, 1]; model.domain.boundary = 'reflecting'
        observables.second = '(mean(x1^2) - M^2) / (1 - M^2)'
        observables.third = '(mean(x1^3) - 3 * M * mean(x1^2) + 2 * M^3) / (M^3 - M)'
        """
            .replace("M", "mean(x1)");
  }

  private static String wealth() {
    return LINE
        + """
        model.alignment = 1; model.noise = 'sqrt(0.5) * x1'
        observables.inverse = 'mean(1 / x1) * mean(x1)'
        observables.spread = 'mean(x1^2) / mean(x1)^2 - 1'
        """;
  }
}
