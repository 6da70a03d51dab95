package dev.kinetic.spark.stage;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Draft;
import java.util.List;

/** Turns settings and earlier outputs into one published output of a run folder. */
public interface Stage {
  /** The output's path in the run folder, such as {@code simulations/exact}. */
  String output();

  /** The scenario keys on which the result depends. */
  ResolvedKeys settings();

  /** The outputs that this stage reads. */
  default List<String> inputs() {
    return List.of();
  }

  /** Writes the output's files into the draft, which the caller then publishes. */
  void write(StageContext context, Draft draft);

  /**
   * A stage that only sums up its inputs, so that nothing is lost by making its output again when
   * they change. That then needs no {@code --overwrite}.
   */
  interface Derived extends Stage {}
}
