package dev.kinetic.spark.train;

import dev.kinetic.spark.store.Storage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * All that one candidate's training has reached at the end of a period.
 *
 * @param bestParameters the weights at the {@link #best} point of the curve
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record TrainingCheckpoint(
    List<Point> curve, float[] parameters, float[] optimizerState, float[] bestParameters) {
  /** The version of the file, under a mark that other content is unlikely to start with. */
  private static final long FORMAT = 0x4b696e6574_000001L;

  /** The scores at the end of a period, which a {@link Score} names. */
  record Point(int epoch, double learningRate, double train, double validation, double beside) {}

  static TrainingCheckpoint start(float[] parameters, float[] optimizerState) {
    return new TrainingCheckpoint(List.of(), parameters, optimizerState, parameters);
  }

  /** After one more period, which ended at this point with these weights. */
  TrainingCheckpoint then(Point point, float[] weights, float[] state) {
    List<Point> longer = Stream.concat(curve.stream(), Stream.of(point)).toList();
    boolean isBest = curve.isEmpty() || Double.compare(point.validation, best().validation) < 0;
    return new TrainingCheckpoint(longer, weights, state, isBest ? weights : bestParameters);
  }

  /** The epochs that are done. */
  int epoch() {
    return curve.isEmpty() ? 0 : last().epoch;
  }

  Point last() {
    return curve.get(curve.size() - 1);
  }

  /** The point of the least validation score. NaN counts as the greatest. */
  Point best() {
    return curve.stream().min(Comparator.comparingDouble(Point::validation)).orElseThrow();
  }

  void write(Storage storage, Path file) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeLong(FORMAT);
      out.writeInt(curve.size());
      for (Point point : curve) {
        out.writeInt(point.epoch());
        out.writeDouble(point.learningRate());
        out.writeDouble(point.train());
        out.writeDouble(point.validation());
        out.writeDouble(point.beside());
      }
      for (float[] values : List.of(parameters, optimizerState, bestParameters)) {
        out.writeInt(values.length);
        for (float value : values) {
          out.writeFloat(value);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    storage.write(file, bytes.toByteArray());
  }

  /** The stored checkpoint. One that is cut short or of another format only costs its work. */
  static Optional<TrainingCheckpoint> read(Storage storage, Path file) {
    if (!storage.exists(file)) {
      return Optional.empty();
    }
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(storage.read(file)))) {
      if (in.readLong() != FORMAT) {
        return Optional.empty();
      }
      List<Point> curve = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        curve.add(
            new Point(
                in.readInt(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble()));
      }
      return Optional.of(new TrainingCheckpoint(curve, floats(in), floats(in), floats(in)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static float[] floats(DataInputStream in) throws IOException {
    float[] values = new float[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readFloat();
    }
    return values;
  }
}
