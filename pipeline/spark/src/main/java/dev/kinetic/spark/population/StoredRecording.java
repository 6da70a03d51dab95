package dev.kinetic.spark.population;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * The copy of a user's recording in a run folder. Each frame lies whole in one part.
 *
 * @param dt the usual time from a frame to the next
 */
public record StoredRecording(List<Path> parts, double dt, boolean hasTextIds) {
  /** The output that holds it. */
  public static final String OUTPUT = "recording";

  private static final String DT = "dt";
  private static final String TEXT_IDS = "text_ids";

  public static StoredRecording open(RunFolder folder) {
    Manifest manifest = folder.require(OUTPUT);
    return new StoredRecording(
        Tables.files(folder.storage(), folder.path(OUTPUT)),
        manifest.details().required(DT).asDouble(),
        manifest.details().required(TEXT_IDS).asBoolean());
  }

  /** The time, the id, the agent's row, dt and the rates, whose names no trait can have. */
  public static List<Column> columns(Shape shape, boolean hasTextIds) {
    List<Column> columns = new ArrayList<>(Column.list().doubles("time").build());
    columns.addAll(StoredPopulation.columns(shape, hasTextIds));
    columns.addAll(Column.list().doubles(DT).numbered("_rate", shape.dimension()).build());
    return columns;
  }

  /** For the writer: records what {@link #open} needs to know. */
  public static void describe(Draft draft, double dt, boolean hasTextIds) {
    draft.detail(DT, dt);
    draft.detail(TEXT_IDS, hasTextIds);
  }
}
