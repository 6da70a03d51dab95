package dev.kinetic.jobs.scenario;

import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.spark.settings.MeanFieldSettings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the block {@code mean-field}. */
final class MeanFieldKeys {
  private static final List<String> YARDSTICKS =
      List.of("exact", MeanFieldSettings.MPC, MeanFieldSettings.OPTIMAL);

  private MeanFieldKeys() {}

  static MeanFieldSettings read(
      Section section, Shape shape, List<String> simulated, Set<String> networks) {
    boolean applies = MeanFieldSettings.appliesTo(shape);
    List<String> known =
        Stream.of(List.of("none"), YARDSTICKS, networks).flatMap(names -> names.stream()).toList();
    List<String> usual = Stream.concat(simulated.stream(), YARDSTICKS.stream()).distinct().toList();
    List<String> controllers =
        section.list(
            "controllers", applies ? usual : List.of(), name -> Values.choice(name, known));
    if (!applies && !controllers.isEmpty()) {
      throw section.error("controllers", "needs a first-order model in one dimension");
    }
    if (Set.copyOf(controllers).size() < controllers.size()) {
      throw section.error("controllers", "names a controller twice");
    }
    Optional<Interval> range = section.orAuto("range", Values::interval);
    if (range.isPresent() && range.get().length() == 0) {
      throw section.error("range", "must be a range [lower, upper], not a single point");
    }
    return new MeanFieldSettings(
        controllers,
        section.integer("cells", 400, 2, Grid.MAX_CELLS),
        range,
        section.positive("window", 0.5));
  }
}
