package dev.kinetic.spark.input;

import static dev.kinetic.spark.input.WantedColumns.ABSENT;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.store.Faults;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Reads a CSV file of pairs: dt, xa1.., xb1.., and va1.., vb1.. in second order. It may also have
 * the time t, and NAME_a and NAME_b for each trait.
 */
public final class PairsFile {
  private static final List<String> AGENTS = List.of("a", "b");

  /**
   * One row of the file.
   *
   * @param state as a closed loop takes it: (x, x*), and then (v, v*) in second order
   */
  @SuppressWarnings("ArrayRecordComponent") // The arrays are new, and belong to the caller.
  public record Pair(double dt, double time, double[] state, double[] traitsA, double[] traitsB) {}

  private final Shape shape;
  private final WantedColumns wanted;

  /** The value of each optional column, for a file that lacks it. */
  private final List<Double> defaults = new ArrayList<>(List.of(0.0));

  private PairsFile(Problem problem) {
    shape = problem.shape();
    List<String> required = new ArrayList<>(List.of("dt"));
    required.addAll(shape.pairNames(""));
    List<String> optional = new ArrayList<>(List.of("t"));
    for (String agent : AGENTS) {
      for (String trait : shape.traits()) {
        optional.add(trait + "_" + agent);
        defaults.add(Objects.requireNonNull(problem.traitDefaults().get(trait)));
      }
    }
    wanted = new WantedColumns(required, optional, Map.of(), shape.dimension(), "", "");
  }

  /**
   * Every pair in the file.
   *
   * @param warnings told of columns that suggest another dimension, and of traits that have none
   */
  public static List<Pair> read(UserFile file, Problem problem, Consumer<String> warnings) {
    try (InputStream in = new BufferedInputStream(file.open())) {
      return new PairsFile(problem).read(file.name(), in, warnings);
    } catch (IOException e) {
      throw Faults.cannotRead(file.name(), e);
    }
  }

  private List<Pair> read(String file, InputStream in, Consumer<String> warnings)
      throws IOException {
    in.mark(CsvDetector.HEAD_BYTES + 1);
    byte[] head = in.readNBytes(CsvDetector.HEAD_BYTES);
    in.reset();
    CsvLayout layout = CsvDetector.detect(file, head, wanted, List.of());
    int[] columns = wanted.locate(layout.headerPlace(), layout.header());
    layout.warnings().forEach(warnings);
    wanted.surplusAxis(file, layout.header(), columns).ifPresent(warnings);
    for (int trait = 1; trait < defaults.size(); trait++) {
      if (columns[wanted.required().size() + trait] == ABSENT) {
        warnings.accept(
            (file + ": there is no column " + wanted.optional().get(trait))
                + (", so it has the trait's default, " + defaults.get(trait)));
      }
    }
    List<Pair> pairs = new ArrayList<>();
    Rows rows = CsvRows.fromStart(layout, in);
    while (rows.next()) {
      pairs.add(pair(numbers(rows, layout.header(), columns)));
    }
    if (pairs.isEmpty()) {
      throw new InputException(file + " has no rows under its header");
    }
    return pairs;
  }

  private double[] numbers(Rows rows, List<String> header, int[] columns) {
    int time = wanted.required().size();
    double[] numbers = new double[columns.length];
    for (int index = 0; index < numbers.length; index++) {
      if (columns[index] == ABSENT) {
        numbers[index] = defaults.get(index - time);
        continue;
      }
      try {
        Cell cell = rows.cell(columns[index]);
        numbers[index] = index > time ? cell.numberOrTruth() : cell.number();
        if (numbers[0] <= 0) {
          throw new InputException("the time step must be positive, not " + numbers[0]);
        }
      } catch (InputException e) {
        throw new InputException(
            rows.place() + ", column " + header.get(columns[index]) + ": " + e.getMessage(), e);
      }
    }
    return numbers;
  }

  private Pair pair(double[] numbers) {
    int time = wanted.required().size();
    int traitsB = time + 1 + shape.traits().size();
    return new Pair(
        numbers[0],
        numbers[time],
        Arrays.copyOfRange(numbers, 1, time),
        Arrays.copyOfRange(numbers, time + 1, traitsB),
        Arrays.copyOfRange(numbers, traitsB, numbers.length));
  }
}
