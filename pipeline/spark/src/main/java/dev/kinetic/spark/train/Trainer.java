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

  /** One architecture. Its weights and its optimizer's state pass from checkpoint to checkpoint. */
  interface Learner {
    /** The epoch that training is to reach, as far as its curve shows. No period goes past it. */
    int plannedEpochs(List<TrainingCheckpoint.Point> curve);

    /** Before the first period, with an empty curve. */
    TrainingCheckpoint start();

    /** Takes every worker through some more epochs, averages them, and validates the result. */
    TrainingCheckpoint period(TrainingCheckpoint from, int epochs);

    /** The architecture with these weights. */
    Trained network(float[] parameters);
  }
}
