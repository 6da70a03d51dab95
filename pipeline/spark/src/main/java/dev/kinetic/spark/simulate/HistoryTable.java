package dev.kinetic.spark.simulate;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.Sampling.Histogram;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.TableWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The tables that a simulation fills step by step. Each row starts with its step and time. */
enum HistoryTable {
  STATS {
    @Override
    void addColumns(Column.Builder columns, Problem problem) {
      Shape shape = problem.shape();
      columns.numbered("mean", shape.dimension()).doubles("variance", "running_cost", "cost");
      if (shape.order() == 1) {
        columns.longs("outside_count");
      }
      if (hasControlledShare(problem)) {
        columns.doubles("controlled_share");
      }
      problem.observables().forEach(columns::doubles);
      furtherColumns(problem).keySet().forEach(columns::doubles);
    }

    @Override
    Consumer<Entry> writer(TableWriter table, SimulationPlan plan) {
      Collection<ToDoubleFunction<Entry>> further = furtherColumns(plan.problem()).values();
      return entry -> {
        Observation seen = entry.seen();
        entry.startRow(table);
        seen.mean().forEach(table::putDouble);
        table.putDouble(seen.variance()).putDouble(seen.runningCost()).putDouble(entry.cost());
        if (plan.model().shape().order() == 1) {
          table.putLong(seen.outside());
        }
        if (hasControlledShare(plan.problem())) {
          table.putDouble(seen.readings().controlledShare());
        }
        seen.readings().observables().forEach(table::putDouble);
        further.forEach(column -> table.putDouble(column.applyAsDouble(entry)));
        table.endRow();
      };
    }
  },

  DENSITY {
    @Override
    void addColumns(Column.Builder columns, Problem problem) {
      columns.strings("quantity").doubles("lower", "upper").longs("count").doubles("density");
    }

    @Override
    Consumer<Entry> writer(TableWriter table, SimulationPlan plan) {
      return entry -> {
        for (int index = 0; index < entry.seen().counts().size(); index++) {
          Histogram histogram = plan.sampling().histograms().get(index);
          String quantity = histogram.quantity(plan.model().shape());
          int[] counts = entry.seen().counts().get(index);
          for (int bin = 0; bin < counts.length; bin++) {
            double lower = histogram.edge(bin - 1);
            double upper = histogram.edge(bin);
            entry.startRow(table).putString(quantity).putDouble(lower).putDouble(upper);
            table.putLong(counts[bin]);
            table.putDouble(counts[bin] / (plan.rounds().agents() * (upper - lower))).endRow();
          }
        }
      };
    }
  },

  TRACKS {
    @Override
    void addColumns(Column.Builder columns, Problem problem) {
      Shape shape = problem.shape();
      int axes = Math.min(shape.dimension(), Sampling.MAX_AXES);
      columns.ints("agent").numbered("x", axes).numbered("v", shape.order() == 2 ? axes : 0);
      shape.traits().forEach(columns::doubles);
    }

    @Override
    Consumer<Entry> writer(TableWriter table, SimulationPlan plan) {
      return entry -> {
        for (Observation.Track track : entry.seen().tracks()) {
          entry.startRow(table).putLong(track.agent());
          track.state().forEach(table::putDouble);
          table.endRow();
        }
      };
    }
  };

  /** One step, with the cost of those before it, and at the last the terminal cost. */
  record Entry(Observation seen, double time, double cost, List<Double> meanPosition) {
    private TableWriter startRow(TableWriter table) {
      return table.putLong(seen.step()).putDouble(time);
    }
  }

  abstract void addColumns(Column.Builder columns, Problem problem);

  abstract Consumer<Entry> writer(TableWriter table, SimulationPlan plan);

  String folder() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Column> columns(Problem problem) {
    Column.Builder columns = Column.list().ints("step").doubles("time");
    addColumns(columns, problem);
    return columns.build();
  }

  /** Release 1.1.0 let observables have these names, so an observable keeps its column. */
  private static Map<String, ToDoubleFunction<Entry>> furtherColumns(Problem problem) {
    Map<String, ToDoubleFunction<Entry>> columns = new LinkedHashMap<>();
    columns.put("control_effort", entry -> entry.seen().readings().controlEffort());
    IntStream.range(0, problem.shape().drivenOffset())
        .forEach(
            axis -> columns.put("mean_x" + (axis + 1), entry -> entry.meanPosition().get(axis)));
    columns
        .keySet()
        .removeIf(name -> problem.observables().stream().anyMatch(name::equalsIgnoreCase));
    return columns;
  }

  private static boolean hasControlledShare(Problem problem) {
    return problem.objective().l1() > 0;
  }
}
