package dev.kinetic.core.problem;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Population;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** The space that the positions live in: a range and a boundary for each axis. */
public record Domain(List<Axis> axes) implements Serializable {
  /** What happens to an agent that leaves the range. */
  public enum Boundary {
    /** Nothing. */
    OPEN,
    /** It comes back in at the other end. */
    PERIODIC,
    /** Its position is mirrored, and so is its velocity. */
    REFLECTING
  }

  /** One axis. The range of an open one only says where agents start and what pictures show. */
  public record Axis(Interval range, Boundary boundary) implements Serializable {
    /** A position, brought into the range however far outside it lies. */
    public double confine(double x) {
      if (boundary == Boundary.PERIODIC) {
        if (x >= range.lower() && x < range.upper()) {
          return x;
        }
        double wrapped = range.lower() + phase(x, range.length());
        return wrapped >= range.upper() ? range.lower() : wrapped;
      }
      if (boundary == Boundary.OPEN || range.contains(x)) {
        return x;
      }
      double phase = phase(x, 2 * range.length());
      return Math.min(range.upper(), range.lower() + Math.min(phase, 2 * range.length() - phase));
    }

    /** Whether {@link #confine} mirrors a position an odd number of times. */
    public boolean turns(double x) {
      return boundary == Boundary.REFLECTING
          && !range.contains(x)
          && phase(x, 2 * range.length()) > range.length();
    }

    /** Writes the image of each x that is nearest to its {@code near}. */
    public void nearestImages(double[] out, double[] x, double[] near, int n) {
      if (boundary != Boundary.PERIODIC) {
        System.arraycopy(x, 0, out, 0, n);
        return;
      }
      double length = range.length();
      double perLength = 1 / length;
      for (int i = 0; i < n; i++) {
        out[i] = x[i] - length * Math.rint((x[i] - near[i]) * perLength);
      }
    }

    /** The first place from {@code from} on that is outside or on the upper end, or else n. */
    private int nextOutside(double[] x, int from, int n) {
      double lower = range.lower();
      double upper = range.upper();
      for (int i = from; i < n; i++) {
        if (x[i] < lower || x[i] >= upper) {
          return i;
        }
      }
      return n;
    }

    private double phase(double x, double period) {
      double rest = x - range.lower();
      if (rest >= period && rest < 2 * period) {
        return rest - period;
      }
      // A remainder takes as long as several steps of an agent, so only far ones pay for it.
      rest = Math.abs(rest) < period ? rest : rest % period;
      return rest < 0 ? rest + period : rest;
    }
  }

  /** All of space, with no range on any axis. */
  public static final Domain UNBOUNDED = new Domain(List.of());

  public Domain {
    axes = List.copyOf(axes);
  }

  /** Whether some axis has this boundary. */
  public boolean has(Boundary boundary) {
    return axes.stream().anyMatch(axis -> axis.boundary == boundary);
  }

  public boolean isPeriodic(int axis) {
    return axis < axes.size() && axes.get(axis).boundary == Boundary.PERIODIC;
  }

  /** By axis, its length if it is periodic, and else infinity. */
  public double[] periods(int dimension) {
    return IntStream.range(0, dimension)
        .mapToDouble(
            axis -> isPeriodic(axis) ? axes.get(axis).range().length() : Double.POSITIVE_INFINITY)
        .toArray();
  }

  /** The shortest way from one position to another on an axis. */
  public double way(int axis, double from, double to) {
    if (!isPeriodic(axis)) {
      return to - from;
    }
    double period = axes.get(axis).range.length();
    return to - from - period * Math.rint((to - from) / period);
  }

  /** Lets the boundaries act on the first n agents of some columns. */
  public void confine(Shape shape, double[][] columns, int n) {
    for (int index = 0; index < axes.size(); index++) {
      Axis axis = axes.get(index);
      double[] x = columns[index];
      if (axis.boundary == Boundary.OPEN) {
        continue;
      }
      for (int i = axis.nextOutside(x, 0, n); i < n; i = axis.nextOutside(x, i + 1, n)) {
        if (shape.order() == 2 && axis.turns(x[i])) {
          columns[shape.dimension() + index][i] *= -1;
        }
        x[i] = axis.confine(x[i]);
      }
    }
  }

  /** An initial population, wrapped on periodic axes. Reading an agent beyond a wall throws. */
  public Population admit(Population population) {
    return axes.isEmpty() ? population : new Admitted(this, population);
  }

  private record Admitted(Domain domain, Population given) implements Population {
    @Override
    public Shape shape() {
      return given.shape();
    }

    @Override
    public int size() {
      return given.size();
    }

    @Override
    public void read(int first, int count, double[] rows) {
      given.read(first, count, rows);
      int width = shape().rowWidth();
      for (int row = 0; row < count; row++) {
        for (int index = 0; index < domain.axes.size(); index++) {
          Axis axis = domain.axes.get(index);
          double x = rows[row * width + index];
          if (axis.boundary == Boundary.REFLECTING && !axis.range.contains(x)) {
            throw new InputException(
                "agent %s starts at x%s = %s, outside the walls of model.domain.box at %s and %s"
                    .formatted(first + row, index + 1, x, axis.range.lower(), axis.range.upper()));
          }
          rows[row * width + index] = axis.confine(x);
        }
      }
    }
  }
}
