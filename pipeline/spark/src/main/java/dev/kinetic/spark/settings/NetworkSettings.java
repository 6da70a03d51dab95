package dev.kinetic.spark.settings;

import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.policy.PolicyInput;
import dev.kinetic.core.policy.Risk;
import dev.kinetic.core.policy.TrainingSchedule;
import dev.kinetic.core.problem.Problem;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One network of a scenario.
 *
 * @param candidates the hidden layers of each architecture to try; the best on validation wins
 * @param sees a policy's inputs beside the time, unless it has the default ones
 */
public record NetworkSettings(
    Learns learns,
    List<List<Layer>> candidates,
    Training training,
    Optional<List<PolicyInput>> sees,
    Risk risk) {
  public NetworkSettings {
    candidates = candidates.stream().map(List::copyOf).toList();
  }

  /** A network with the default inputs and risk. */
  public NetworkSettings(Learns learns, List<List<Layer>> candidates, Training training) {
    this(learns, candidates, training, Optional.empty(), Risk.MEAN);
  }

  /** A policy's inputs beside the time, with the default that the scenario calls for. */
  public List<PolicyInput> inputsIn(Scenario scenario) {
    Problem problem = scenario.problem();
    return sees.orElseGet(
        () -> scenario.uncertain().isEmpty() ? Inputs.own(problem) : Inputs.amongOthers(problem));
  }

  /**
   * How each candidate is trained. An epoch goes once through the samples, or for a policy through
   * one batch of fresh agents.
   *
   * @param batchSize empty to choose it by the count of samples, or the usual for a policy
   * @param learningRate the peak, from which the rate decays to zero over the epochs
   * @param patience the epochs without a better validation score after which training stops
   * @param workers the Spark tasks that each train on a share of the samples, or on their own
   *     clouds
   * @param epochsPerRound the epochs between averaging the workers, validating and checkpointing
   * @param isOpenEnded whether it goes on while that pays, so that the epochs are only a limit
   */
  public record Training(
      Optimizer optimizer,
      int epochs,
      OptionalInt batchSize,
      double learningRate,
      int patience,
      int workers,
      int epochsPerRound,
      boolean isOpenEnded) {
    public static final int MOST_BATCH = 65_536;

    /** Whether a policy's training chooses its own length and pace. */
    public boolean isLeftToItself() {
      return isOpenEnded && learningRate == TrainingSchedule.USUAL_RATE;
    }
  }

  /** The rule that turns gradients into steps. */
  public enum Optimizer {
    /** Adam in the eigenbasis of each layer's gradients. */
    SOAP,
    /** Plain Adam, as in the paper. */
    ADAM
  }
}
