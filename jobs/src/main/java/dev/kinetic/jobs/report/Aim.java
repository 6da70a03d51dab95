package dev.kinetic.jobs.report;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.ModelKind;
import dev.kinetic.core.model.ModelRegistry;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.Scenario;
import java.util.Collection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario asks of its population, and so what a page may speak of.
 *
 * @param hasCost false where nothing steers and no cost was given: that is a study of the model
 * @param hasMoments whether the driven state's mean and variance mean anything: not on a circle
 * @param goal null where there is none, or where the moments do not tell the distance from it
 */
record Aim(boolean hasCost, boolean hasMoments, @Nullable Goal goal) {

  /**
   * @param gap the name of what is left to go
   * @param origin what a distance is measured from
   */
  record Goal(String name, String gap, String origin) {
    static final Goal CONSENSUS = new Goal("consensus", "spread", "their mean");
    static final Goal TARGET = new Goal("its target", "distance from the target", "the target");
  }

  /** The aim of a scenario, of which these controllers have been simulated. */
  static Aim of(Scenario scenario, Collection<String> simulated) {
    Problem problem = scenario.problem();
    Objective objective = problem.objective();
    boolean steers =
        Stream.of(
                scenario.simulation().controllers(), scenario.meanField().controllers(), simulated)
            .flatMap(Collection::stream)
            .anyMatch(name -> !name.equals(ControllerRegistry.NONE.name()));
    boolean hasCost = steers || statesACost(scenario);
    boolean hasMoments =
        problem.shape().order() == 2 || !problem.domain().has(Domain.Boundary.PERIODIC);
    Goal goal = objective.pairCost().isConsensus() ? Goal.CONSENSUS : Goal.TARGET;
    return new Aim(hasCost, hasMoments, hasCost && hasMoments && objective.hasGoal() ? goal : null);
  }

  private static boolean statesACost(Scenario scenario) {
    Problem problem = scenario.problem();
    String model = problem.model().name();
    ModelKind.Defaults usual =
        model.equals(Formulas.MODEL_NAME)
            ? ModelKind.Defaults.GENERAL
            : ModelRegistry.find(model).defaults();
    Cost cost = problem.objective().pairCost();
    // The other keys of the cost are recorded only away from their defaults.
    boolean hasOtherKeys =
        !scenario
            .keys()
            .under("cost")
            .without("cost.target", "cost.control-weight")
            .values()
            .isEmpty();
    return hasOtherKeys
        || problem.objective().movesTarget()
        || cost.controlWeight() != usual.controlWeight()
        || !cost.target().stream()
            .distinct()
            .toList()
            .equals(usual.target().stream().distinct().toList());
  }
}
