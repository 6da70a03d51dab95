package dev.kinetic.jobs.scenario;

import static dev.kinetic.spark.settings.MeanFieldSettings.MPC;
import static dev.kinetic.spark.settings.MeanFieldSettings.OPTIMAL;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldLimits;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the block {@code mean-field}. */
final class MeanFieldKeys {
  private static final String CONTROLLERS = "controllers";

  /** The steps of all windows together that {@code mpc} plans in some seconds. */
  private static final int MOST_USUAL_WINDOW_STEPS = 20_000;

  private MeanFieldKeys() {}

  static MeanFieldSettings read(
      Section section, Problem problem, SimulationSettings simulation, Set<String> networks) {
    int cells = section.integer("cells", 400, 2, Grid.MAX_CELLS);
    double window = section.positive("window", 0.5);
    Optional<String> obstacle = MeanFieldLimits.obstacle(problem, simulation.time(), cells);
    List<String> known =
        Stream.of(ControllerRegistry.names(), List.of(MPC, OPTIMAL), networks)
            .flatMap(names -> names.stream())
            .toList();
    Optional<String> unasked = obstacle.or(() -> risk(problem));
    List<String> controllers =
        section.list(
            CONTROLLERS,
            unasked.isPresent() ? List.of() : usual(problem, simulation, cells, window),
            name -> Values.choice(name, known));
    if (obstacle.isPresent() && !controllers.isEmpty()) {
      throw section.error(CONTROLLERS, "the stage " + obstacle.get());
    }
    if (Set.copyOf(controllers).size() < controllers.size()) {
      throw section.error(CONTROLLERS, "names a controller twice");
    }
    // Nobody expects a density of a flock in the plane, so its absence is not worth a line.
    boolean isMissed = problem.shape().width() == 1 && !section.has(CONTROLLERS);
    return new MeanFieldSettings(
        controllers,
        cells,
        range(section, problem.domain()),
        window,
        unasked.filter(why -> isMissed).map(why -> "mean-field is left out: it " + why));
  }

  private static Optional<String> risk(Problem problem) {
    return problem.populationTerms().hasRange()
        ? Optional.of(
            "would also ask the formulas at places with no neighbour; list mean-field.controllers if they are finite there")
        : Optional.empty();
  }

  /**
   * The simulated controllers and the yardsticks, of which a richer problem gets the quick ones.
   */
  private static List<String> usual(
      Problem problem, SimulationSettings simulation, int cells, double window) {
    Set<String> names = new LinkedHashSet<>(simulation.controllers());
    boolean isPlain = MeanFieldLimits.isPlain(problem);
    if (isPlain || !names.equals(Set.of(ControllerRegistry.NONE.name()))) {
      TimeGrid time = simulation.time();
      int longest = MeanFieldLimits.plansSlowly(problem) ? 0 : MeanFieldLimits.longestPlan(cells);
      int quick = Math.min(longest, MOST_USUAL_WINDOW_STEPS / time.steps());
      names.add(ControllerRegistry.EXACT.name());
      if (!problem.populationTerms().isEmpty()) {
        return List.copyOf(names);
      }
      if (isPlain || MeanFieldLimits.longestWindow(time, window, quick) <= quick) {
        names.add(MPC);
      }
      if (isPlain || time.steps() <= longest) {
        names.add(OPTIMAL);
      }
    }
    return List.copyOf(names);
  }

  private static Optional<Interval> range(Section section, Domain domain) {
    Optional<Interval> given = section.orAuto("range", Values::span);
    if (given.isEmpty()) {
      return given;
    }
    Interval range = given.get();

    Interval box = domain.axes().isEmpty() ? range : domain.axes().get(0).range();
    if (domain.has(Domain.Boundary.PERIODIC) && !range.equals(box)) {
      throw section.error("range", "must be auto on a circle, where the grid is model.domain.box");
    }
    if (domain.has(Domain.Boundary.REFLECTING)
        && !(box.contains(range.lower()) && box.contains(range.upper()))) {
      throw section.error("range", "must lie within the walls of model.domain.box");
    }
    return given;
  }
}
