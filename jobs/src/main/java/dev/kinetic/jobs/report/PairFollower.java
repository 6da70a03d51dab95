package dev.kinetic.jobs.report;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Set;
import java.util.function.Consumer;

/** Follows one pair in closed loop over the simulation's steps: the paper's Algorithm 1. */
record PairFollower(Model model, TimeGrid grid, Resolution resolution) {
  private static final int MOST_STEPS = 1000;

  /** A path that grows past this has diverged, and would flatten the others in a figure. */
  private static final double MOST_GROWTH = 1e3;

  /** A path that diverges ends early, with a warning. */
  PairView follow(String name, Controller controller, double[] start, Consumer<String> warn) {
    int steps = Math.min(grid.steps(), MOST_STEPS);
    Set<Integer> shown = Resolution.pick(steps + 1, resolution.points());
    ClosedLoop loop = new ClosedLoop(model, controller);
    double bound = MOST_GROWTH * Math.max(1, PairView.distance(model, start));
    double[] state = start;
    double time = 0;
    PairView view = PairView.empty(name);
    view.add(model, time, state);
    for (int step = 1; step <= steps; step++) {
      double dt = grid.strength(step - 1);
      time += dt;
      try {
        state = loop.step(state, dt).next();
      } catch (InputException stopped) {
        warn.accept("The pair's path under " + name + " ends early: " + stopped.getMessage());
        break;
      }
      if (!(PairView.distance(model, state) <= bound)) {
        warn.accept("The pair's path under " + name + " diverges, and ends at step " + step + ".");
        break;
      }
      if (shown.contains(step)) {
        view.add(model, time, state);
      }
    }
    return view;
  }
}
