package dev.kinetic.spark.calibrate;

import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** The table that sets the recording beside the fitted model, for the report's figures. */
final class Curves {
  static final String TABLE = "curves";

  private static final List<Column> COLUMNS =
      Column.list().strings("kind", "name").doubles("at", "recorded", "margin", "fitted").build();

  private record Point(
      String kind, String name, double at, double recorded, double margin, double fitted) {}

  private final List<Point> points = new ArrayList<>();

  /** The margin is half the width of the recorded value's 95% interval, or NaN. */
  void add(String kind, String name, double at, double recorded, double margin, double fitted) {
    points.add(new Point(kind, name, at, recorded, margin, fitted));
  }

  void write(Storage storage, Path table) {
    Tables.write(
        storage,
        Tables.part(table, 0),
        COLUMNS,
        writer ->
            points.forEach(
                point ->
                    writer
                        .putString(point.kind)
                        .putString(point.name)
                        .putDouble(point.at)
                        .putDouble(point.recorded)
                        .putDouble(point.margin)
                        .putDouble(point.fitted)
                        .endRow()));
  }
}
