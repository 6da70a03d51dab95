package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads a CSV file of pairs: dt, xa1.., xb1.., and va1.., vb1.. in second order. */
public final class PairsFile {
  private PairsFile() {}

  /**
   * Every pair as its dt, the first agent's state, then its partner's.
   *
   * @param warnings told of columns that suggest another dimension
   */
  public static List<double[]> read(UserFile file, Shape shape, Consumer<String> warnings) {
    RequiredColumns wanted = RequiredColumns.pairs(shape);
    try (InputStream in = new BufferedInputStream(file.open())) {
      in.mark(CsvLayout.HEAD_BYTES + 1);
      CsvLayout layout = CsvLayout.detect(file.name(), in.readNBytes(CsvLayout.HEAD_BYTES), wanted);
      in.reset();
      wanted.surplusAxis(file.name(), layout.header()).ifPresent(warnings);
      List<double[]> pairs = new ArrayList<>();
      Rows rows = CsvRows.fromStart(layout, in);
      while (rows.next()) {
        double[] pair = new double[wanted.numbers().size()];
        for (int column = 0; column < pair.length; column++) {
          pair[column] = rows.number(column);
        }
        if (pair[0] <= 0) {
          throw rows.fault(0, "the time step must be positive, not " + pair[0]);
        }
        pairs.add(pair);
      }
      if (pairs.isEmpty()) {
        throw new InputException(file.name() + " has no rows under its header");
      }
      return pairs;
    } catch (IOException e) {
      throw UserFile.unreadable(file.name(), e);
    }
  }
}
