package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import java.util.List;
import java.util.stream.IntStream;

/** A user's running cost over the space that the agents move in, to be drawn behind them. */
final class Landscape {
  private static final int TIMES = 11;

  /** A swarm that spreads this much farther than the tightest one has blown up. */
  private static final double MOST_SPREAD = 10;

  private Landscape() {}

  /**
   * One slice, or several if the cost changes with time, or none if it is the same everywhere or
   * sees the population. On a line, time runs across the one slice.
   */
  static List<Slice> of(
      Problem problem, List<Tracks> swarms, Sample sample, Resolution resolution) {
    AgentFormulas running = problem.objective().running();
    if (problem.objective().hasGoal() || swarms.isEmpty() || !running.populationTerms().isEmpty()) {
      return List.of();
    }
    List<Double> time = swarms.get(0).time();
    boolean isLine = problem.shape().width() == 1;
    boolean moves = running.seesTime() && !isLine;
    int cells = Math.max(2, resolution.bins() / (moves ? 5 : 3));
    Window x = window(problem, "x1", swarms, cells);
    List<Window> plane =
        isLine
            ? List.of(new Window(Window.TIME, 0, time.get(time.size() - 1), cells), x)
            : Window.plane(
                problem, x, window(problem, problem.shape().columnNames().get(1), swarms, cells));

    Slice.Probe probe =
        new Slice.Probe(
            problem.shape(),
            PopulationTerms.NONE,
            sample.typicalRow(sample.everyone()),
            sample.toPartner(),
            1);
    AgentFormulas.Evaluator cost = running.newEvaluator();
    List<Slice> slices =
        (moves ? evenly(time.get(time.size() - 1)) : List.of(0.0))
            .stream()
                .map(at -> probe.slice(at, plane.get(0), plane.get(1), cost::evaluate))
                .toList();
    return slices.stream().anyMatch(Landscape::variesInSpace) ? slices : List.of();
  }

  private static List<Double> evenly(double end) {
    return IntStream.range(0, TIMES).mapToObj(i -> end * i / (TIMES - 1)).toList();
  }

  private static boolean variesInSpace(Slice slice) {
    List<Double> cells = slice.values().get(0);
    int period = slice.across().column().equals(Window.TIME) ? slice.across().cells() : 1;
    return IntStream.range(0, cells.size())
        .anyMatch(cell -> !cells.get(cell).equals(cells.get(cell % period)));
  }

  private static Window window(Problem problem, String column, List<Tracks> swarms, int cells) {
    List<Window> each =
        swarms.stream()
            .map(one -> Window.around(problem, column, one.frames(column), cells))
            .toList();
    double tightest = each.stream().mapToDouble(Window::length).min().orElseThrow();
    return each.stream()
        .filter(window -> window.length() <= MOST_SPREAD * tightest)
        .reduce(Window::union)
        .orElseThrow();
  }
}
