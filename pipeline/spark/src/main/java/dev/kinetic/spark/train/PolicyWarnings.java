package dev.kinetic.spark.train;

import dev.kinetic.core.adjoint.Neighbourhood;
import dev.kinetic.core.policy.Survey;
import dev.kinetic.core.policy.TrainingSchedule;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What speaks against a trained policy, with what to try.
 *
 * @param key the scenario's key of its training
 * @param uncontrolled the cost without control, on the agents that validate
 * @param isTold whether {@code sees} says what it sees
 */
record PolicyWarnings(
    String key, Training training, Survey survey, double uncontrolled, boolean isTold) {
  /** Two costs of the same agents differ beyond the noise if they do by this share. */
  private static final double MARGIN = 0.005;

  /** A gain under this share of the cost is none. */
  private static final double NO_GAIN = 1e-4;

  List<String> on(Candidate.Result result, boolean isCutShort) {
    List<String> warnings = new ArrayList<>();
    double cost = result.best().validation();
    double linear = result.curve().get(0).validation();
    double trained =
        result.curve().stream()
            .skip(1)
            .mapToDouble(TrainingCheckpoint.Point::validation)
            .min()
            .orElse(linear);
    if (!beats(cost, uncontrolled) && survey.isFlat()) {
      warnings.add(
          "the gradient was zero wherever the agents went, so the policy does no better than no"
              + " control; unless that is best, add a cost that falls on the way to the goal, such"
              + " as the distance to it. floor, ceil, round and == have no slope");
    } else if (!beats(cost, uncontrolled)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the policy does not beat no control, which costs %.4g; unless that is best, %s",
              uncontrolled,
              remedy()));
    } else if (isWorse(trained, linear) || (!beats(cost, linear) && !training.isLeftToItself())) {
      // Training that is left to itself only ties with the linear law where that is as good as any.
      warnings.add(
          String.format(
              Locale.ROOT,
              "training did not beat the best linear law, u = %.3g * (goal - state)%s, which costs %.4g, and the policy is hardly more than that law; %s",
              survey.linearRate(),
              isTold ? " as nearly as its inputs tell it" : "",
              linear,
              remedy()));
    }
    if (isCutShort) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "training stopped at its limit after %d epochs, while the cost was still falling; set %s.epochs to %d or more",
              result.last().epoch(),
              key,
              2 * TrainingSchedule.MOST_EPOCHS));
    }
    return warnings;
  }

  /** For the costs of the policy and of {@code exact} on one sample of agents. */
  List<String> besideExact(double cost, double exact) {
    return isWorse(cost, exact)
        ? List.of(
            String.format(
                Locale.ROOT,
                "the policy is worse than exact: on the same sample of agents it costs %.4g against %.4g; %s",
                cost,
                exact,
                remedy()))
        : List.of();
  }

  /** For clouds that could not grow as large as a range needs. */
  static String onNeighbours(String key, int agents, int batchNeeded) {
    return String.format(
        Locale.ROOT,
        "in training's clouds of %d agents, each has fewer than %d neighbours within the shortest range of others(...), so a large population may behave differently; set %s.batch-size to %d, or to any size that suits your population",
        agents,
        Neighbourhood.NEIGHBOURS,
        key,
        Math.min(batchNeeded, Training.MOST_BATCH));
  }

  private String remedy() {
    String more = isTold ? "let it see more, " : "";
    return more
        + (training.isLeftToItself()
            ? String.format(
                Locale.ROOT, "raise %s.batch-size, shorten simulation.dt, or try another seed", key)
            : String.format(
                Locale.ROOT, "leave %s.epochs and learning-rate unset, or raise the epochs", key));
  }

  private static boolean beats(double cost, double other) {
    return cost < other - NO_GAIN * Math.abs(cost);
  }

  private static boolean isWorse(double cost, double other) {
    return cost > other + MARGIN * Math.abs(other);
  }
}
