package dev.kinetic.spark.train;

import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Trained;
import java.util.List;

/** What the candidates of one network learn from: solved pairs, or clouds of agents. */
interface Trainer extends AutoCloseable {
  Score score();

  /** A fresh network with these hidden layers. */
  Learner learner(List<Layer> hidden);

  /** What the user should change after training has diverged. */
  String adviceOnDivergence();

  /** What the user should know about the candidate that is kept. */
  List<String> warnings(Candidate.Result best);

  @Override
  void close();

  /** One architecture with its weights and its optimizer's state. */
  interface Learner {
    /** The epoch that training is to reach, as far as its curve shows. No period goes past it. */
    int plannedEpochs(List<TrainingCheckpoint.Point> curve);

    /**
     * Takes every worker through some epochs, averages them, and validates the result.
     *
     * @param best the weights at the best point of the curve so far
     */
    TrainingCheckpoint.Point period(
        List<TrainingCheckpoint.Point> curve, float[] best, int firstEpoch, int epochs);

    float[] parameters();

    float[] optimizerState();

    /** Goes back to stored weights and to the optimizer's state beside them. */
    void restore(float[] parameters, float[] optimizerState);

    /** The architecture with these weights. */
    Trained network(float[] parameters);
  }
}
