package dev.kinetic.spark.robustness;

import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.core.problem.Uncertainty.Draw;
import dev.kinetic.spark.robustness.Trial.Outcome;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.NamedRows;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the trials found, as the stage stores it.
 *
 * @param outcomes by draw, and then by controller
 */
record Results(List<String> controllers, List<Draw> draws, List<List<Outcome>> outcomes) {
  void write(Draft draft) {
    for (int draw = 0; draw < draws.size(); draw++) {
      Map<String, Double> values = draws.get(draw).values();
      for (int controller = 0; controller < controllers.size(); controller++) {
        Outcome outcome = outcomes.get(draw).get(controller);
        NamedRows row = draft.table("").put("draw", draw + 1);
        row.put("weight", draws.get(draw).weight());
        row.numbered("parameter", values.keySet()).numbered("value", values.values());
        row.put("controller", controllers.get(controller));
        row.put("cost", outcome.cost()).put("failure", outcome.failure()).endRow();
      }
    }
    Map<String, Object> summaries = new LinkedHashMap<>();
    for (int controller = 0; controller < controllers.size(); controller++) {
      summaries.put(controllers.get(controller), summary(controller, draft));
    }
    draft.detail("draws", draws.size());
    draft.detail("controllers", summaries);
  }

  /** A mean over the draws that stayed finite would flatter a controller, so then it has none. */
  private Map<String, @Nullable Object> summary(int controller, Draft draft) {
    List<Outcome> own = outcomes.stream().map(all -> all.get(controller)).toList();
    double mean = 0;
    int worst = 0;
    for (int draw = 0; draw < draws.size(); draw++) {
      mean += draws.get(draw).weight() * own.get(draw).cost();
      worst = own.get(draw).cost() > own.get(worst).cost() ? draw : worst;
    }
    long diverged = own.stream().filter(Outcome::hasDiverged).count();
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("mean", diverged > 0 ? null : mean);
    summary.put("worst", diverged > 0 ? null : own.get(worst).cost());
    summary.put("worst_at", draws.get(worst).values());
    if (diverged > 0) {
      summary.put("diverged", diverged);
      draft.warn(
          "%s diverged in %s of %s draws. With %s: %s"
              .formatted(
                  controllers.get(controller),
                  diverged,
                  draws.size(),
                  Uncertainty.describe(draws.get(worst).values()),
                  own.get(worst).failure()));
    }
    return summary;
  }
}
