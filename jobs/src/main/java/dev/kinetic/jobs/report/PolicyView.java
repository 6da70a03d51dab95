package dev.kinetic.jobs.report;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.WholeGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * A policy's control field, at each time of its simulation's {@link Tracks}. The columns that a
 * figure does not show are held where the steered agents are at that time, and each {@code mean} or
 * {@code others} at its mean over the tracked agents.
 *
 * @param first the first component of the control, over time and the first driven column
 * @param planes the first two components over the plane of the driven state, and in second order
 *     also over that of the positions: a slice for each time
 * @param steered the agents of the tracks on which the control acts
 * @param traits those of the agent whose control this is
 */
record PolicyView(
    String name,
    Field first,
    List<List<Slice>> planes,
    List<Integer> steered,
    Map<String, Double> traits) {
  private static final int ARROWS_ACROSS = 15;
  private static final int ARROWS_UP = 12;

  /** What a field is drawn from. */
  record Source(
      Problem problem, Controller policy, double dt, OutputTables tables, Tracks tracks) {}

  static PolicyView of(String name, Source source, Sample sample, Resolution resolution) {
    Problem problem = source.problem;
    Shape shape = problem.shape();
    Tracks tracks = source.tracks;
    PairStepper stepper = new PairStepper(problem, source.policy);
    Function<PairBatch, double[][]> control =
        pairs -> Arrays.copyOf(stepper.controlsOfFirst(pairs), Math.min(2, shape.dimension()));
    List<Integer> steered =
        sample.along(tracks, 0, shape, sample.typicalRow(sample.everyone())).steered(problem);
    PopulationTerms terms = problem.populationTerms().and(source.policy.populationTerms());
    List<double[]> held = heldRows(source, sample, steered);
    double[] toPartner = sample.toPartner();
    List<List<String>> planes = planes(shape);
    PolicyView view =
        new PolicyView(name, Field.empty(), new ArrayList<>(), steered, new LinkedHashMap<>());
    planes.forEach(plane -> view.planes.add(new ArrayList<>()));
    for (String trait : shape.traits()) {
      view.traits.put(trait, held.get(0)[shape.rowNames().indexOf(trait)]);
    }
    String driven = shape.columnNames().get(shape.drivenOffset());
    Window line = Window.around(problem, driven, tracks.frames(driven), resolution.bins() / 2);
    for (int frame = 0; frame < held.size(); frame++) {
      double time = tracks.time().get(frame);
      double[][] swarm = sample.along(tracks, frame, shape, held.get(frame)).columns();
      double[][] wide = new WholeGroup(problem, terms, swarm[0].length).findTerms(swarm, time);
      double[] row = Arrays.copyOf(held.get(frame), wide.length);
      for (int term = swarm.length; term < wide.length; term++) {
        row[term] = Arrays.stream(wide[term]).average().orElseThrow();
      }
      Slice.Probe probe = new Slice.Probe(shape, terms, row, toPartner, source.dt);
      Slice along = probe.slice(time, new Window(Window.TIME, time, time, 1), line, control);
      double width = line.length() / line.cells();
      view.first.add(time, line.lower(), width, along.values().get(0), 0, line.cells());
      for (int index = 0; index < planes.size(); index++) {
        List<String> columns = planes.get(index);
        List<Window> plane =
            Window.plane(
                problem,
                window(source, columns.get(0), frame, ARROWS_ACROSS),
                window(source, columns.get(1), frame, ARROWS_UP));
        view.planes.get(index).add(probe.slice(time, plane.get(0), plane.get(1), control));
      }
    }
    return view;
  }

  private static List<List<String>> planes(Shape shape) {
    if (shape.dimension() == 1) {
      return shape.order() == 1 ? List.of() : List.of(List.of("x1", "v1"));
    }
    List<String> positions = List.of("x1", "x2");
    return shape.order() == 1 ? List.of(positions) : List.of(List.of("v1", "v2"), positions);
  }

  /** A driven column keeps its range, to show the agents gather. A position follows its swarm. */
  private static Window window(Source source, String column, int frame, int cells) {
    List<List<Double>> frames = source.tracks.frames(column);
    boolean follows = source.problem.shape().order() == 2 && column.startsWith("x");
    return Window.around(
        source.problem, column, follows ? List.of(frames.get(frame)) : frames, cells);
  }

  /**
   * For each frame, the steered agents' median in the columns that the tracks hold. The other axes
   * start at their median, and move as the population's mean does.
   */
  private static List<double[]> heldRows(Source source, Sample sample, List<Integer> steered) {
    Shape shape = source.problem.shape();
    Tracks tracks = source.tracks;
    Map<Double, double[]> byTime = new HashMap<>();
    double[] moving = sample.typicalRow(sample.steered(source.problem));
    double[] earlier = {0};
    source.tables.forEachRow(
        "stats",
        stats -> {
          double time = stats.getDouble("time");
          for (int axis = 0; axis < shape.dimension(); axis++) {
            int driven = shape.drivenOffset() + axis;
            moving[axis] += (time - earlier[0]) * moving[driven];
            moving[driven] = stats.getDouble("mean" + (axis + 1));
          }
          earlier[0] = time;
          if (tracks.time().contains(Resolution.roundTime(time))) {
            byTime.put(Resolution.roundTime(time), moving.clone());
          }
        });
    List<double[]> rows = new ArrayList<>();
    for (double time : tracks.time()) {
      double[] row = Objects.requireNonNull(byTime.get(time));
      for (String column : tracks.columns().keySet()) {
        List<Double> agents = tracks.frames(column).get(rows.size());
        row[shape.columnNames().indexOf(column)] =
            Sample.median(steered.stream().map(agents::get).toList());
      }
      rows.add(row);
    }
    return rows;
  }
}
