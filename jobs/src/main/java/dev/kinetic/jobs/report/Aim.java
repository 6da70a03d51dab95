package dev.kinetic.jobs.report;

import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.results.CostInUse;
import dev.kinetic.spark.settings.Scenario;
import java.util.Collection;
import java.util.List;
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

  /**
   * The aim of a scenario, on a page that speaks of these controllers beside its simulated ones.
   */
  static Aim of(Scenario scenario, Collection<String> others) {
    Problem problem = scenario.problem();
    Objective objective = problem.objective();
    List<String> controllers =
        Stream.concat(scenario.simulation().controllers().stream(), others.stream()).toList();
    boolean hasCost = CostInUse.by(controllers, scenario.keys());
    boolean hasMoments =
        problem.shape().order() == 2 || !problem.domain().has(Domain.Boundary.PERIODIC);
    Goal goal = objective.pairCost().isConsensus() ? Goal.CONSENSUS : Goal.TARGET;
    return new Aim(hasCost, hasMoments, hasCost && hasMoments && objective.hasGoal() ? goal : null);
  }
}
