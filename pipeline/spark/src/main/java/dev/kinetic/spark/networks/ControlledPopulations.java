package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.core.stored.PopulationControl;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.FlatMapGroupsFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;

/**
 * Appends a policy's control to rows that hold an agent each. A vector is the agent's row, t, and
 * the uncertain parameters that the policy is told. The rows that agree in those last values are
 * one population, and go to one task.
 */
public record ControlledPopulations(NetworkFile file, Problem problem, List<String> told)
    implements Serializable {
  public static ControlledPopulations of(NetworkFile file, Problem problem) {
    return new ControlledPopulations(file, problem, file.toldParameters(problem));
  }

  /** Whether the network is a policy to which a pair does not tell enough. */
  public boolean areNeeded() {
    return file.network() instanceof Policy
        && !(told.isEmpty()
            && problem.populationTerms().isEmpty()
            && file.controller(problem).populationTerms().isEmpty());
  }

  public List<String> names() {
    return Stream.of(problem.shape().rowNames(), List.of("t"), told).flatMap(List::stream).toList();
  }

  /** The field at {@code column} is the input vector. */
  public Dataset<Row> control(Dataset<Row> agents, int column, Encoder<Row> encoder) {
    int width = problem.shape().rowWidth();
    int length = names().size();
    // Adding 0 makes one value of 0 and −0.
    MapFunction<Row, String> population =
        row ->
            Arrays.toString(
                Arrays.stream(vector(row, column, length)).skip(width).map(x -> x + 0).toArray());
    FlatMapGroupsFunction<String, Row, Row> control = (key, rows) -> control(rows, column);
    return agents.groupByKey(population, Encoders.STRING()).flatMapGroups(control, encoder);
  }

  private Iterator<Row> control(Iterator<Row> population, int column) {
    List<Row> rows = new ArrayList<>();
    population.forEachRemaining(rows::add);
    // A mean then has the same bits however the rows were partitioned.
    rows.sort(Comparator.comparing(row -> row.<Vector>getAs(column).toArray(), Arrays::compare));
    List<double[]> vectors = rows.stream().map(row -> row.<Vector>getAs(column).toArray()).toList();
    double[][] columns = Columns.transposed(vectors, problem.shape().rowWidth());
    Vector first = rows.get(0).getAs(column);
    Map<String, Double> values = new TreeMap<>();
    told.forEach(name -> values.put(name, first.apply(columns.length + 1 + values.size())));
    Problem actual = problem.with(values);
    double[][] u =
        new PopulationControl(actual, file.controller(actual))
            .at(first.apply(columns.length), 1, columns);
    double[][] byAgent = Columns.transposed(List.of(u), rows.size());
    return IntStream.range(0, rows.size())
        .mapToObj(agent -> PairVector.with(rows.get(agent), byAgent[agent]))
        .iterator();
  }

  private double[] vector(Row row, int column, int length) {
    double[] values = PairVector.valuesIn(row, column);
    if (values.length != length || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException(
          ("the policy takes " + length + " finite values, " + String.join(", ", names()))
              + (", not " + Arrays.toString(values)));
    }
    return values;
  }
}
