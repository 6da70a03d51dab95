package dev.kinetic.spark.robustness;

import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.core.problem.Uncertainty.Draw;
import dev.kinetic.spark.robustness.Trial.Outcome;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.Tables;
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
  void write(Storage storage, Draft draft) {
    Tables.write(
        storage,
        Tables.part(draft.root(), 0),
        columns(),
        table -> {
          for (int draw = 0; draw < draws.size(); draw++) {
            for (int controller = 0; controller < controllers.size(); controller++) {
              Outcome outcome = outcomes.get(draw).get(controller);
              table.putLong(draw + 1).putDouble(draws.get(draw).weight());
              draws.get(draw).values().keySet().forEach(table::putString);
              draws.get(draw).values().values().forEach(table::putDouble);
              table.putString(controllers.get(controller)).putDouble(outcome.cost());
              table.putString(outcome.failure()).endRow();
            }
          }
        });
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

  private List<Column> columns() {
    int parameters = draws.get(0).values().size();
    Column.Builder columns = Column.list().ints("draw").doubles("weight");
    for (int parameter = 1; parameter <= parameters; parameter++) {
      columns = columns.strings("parameter" + parameter);
    }
    for (int parameter = 1; parameter <= parameters; parameter++) {
      columns = columns.doubles("value" + parameter);
    }
    return columns.strings("controller").doubles("cost").strings("failure").build();
  }
}
