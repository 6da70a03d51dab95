package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A linear law for each axis that changes with time, which a policy adds to its layers' outputs. A
 * few hidden units cannot carry that for many axes.
 *
 * <p>Each row is a Chebyshev series in the policy's time input. There is first a row for each axis,
 * its offset. Then each input that has an axis has one, its gain on the output of that axis.
 *
 * @param coefficients laid out like a layer: each row's of the degrees from 1 up, and then each
 *     row's constant
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record GainSchedule(int degree, float[] coefficients) implements Serializable {
  /** That of a policy which has none. */
  public static final GainSchedule NONE = new GainSchedule(0, new float[0]);

  /** The schedule of some {@link #rows}. */
  public static GainSchedule of(List<List<Double>> rows) {
    int terms = rows.isEmpty() ? 0 : rows.get(0).size();
    if (terms == 0 || rows.stream().anyMatch(row -> row.size() != terms)) {
      throw new InputException(
          "the rows of a policy's schedule must be of one length, and not empty");
    }
    GainSchedule schedule = new GainSchedule(terms - 1, new float[terms * rows.size()]);
    for (int row = 0; row < rows.size(); row++) {
      for (int term = 0; term < terms; term++) {
        schedule.coefficients[schedule.place(row, term)] = rows.get(row).get(term).floatValue();
      }
    }
    return schedule;
  }

  /** Each row's coefficients, from the constant up. */
  public List<List<Double>> rows() {
    return IntStream.range(0, rowCount())
        .mapToObj(
            row ->
                IntStream.rangeClosed(0, degree)
                    .mapToObj(term -> (double) coefficients[place(row, term)])
                    .toList())
        .toList();
  }

  public int size() {
    return coefficients.length;
  }

  int rowCount() {
    return size() / (degree + 1);
  }

  int place(int row, int term) {
    return term == 0 ? rowCount() * degree + row : row * degree + term - 1;
  }
}
