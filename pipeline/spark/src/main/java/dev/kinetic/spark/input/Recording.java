package dev.kinetic.spark.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lead;
import static org.apache.spark.sql.functions.when;

import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.spark.stage.StageContext;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;

/** A file of tracks, in any order of rows. Spark SQL joins each row to its agent's next frames. */
final class Recording {
  private static final StructType SCHEMA =
      new StructType()
          .add("id", DataTypes.StringType, false)
          .add("tick", DataTypes.LongType, false)
          .add("place", DataTypes.LongType, false)
          .add("numbers", DataTypes.BinaryType, false);

  /** A small recording has few parts, and a large one parts that a task sorts in memory. */
  private static final int FEWEST_ROWS = 1 << 12;

  private static final int USUAL_PARTS = 8;
  private static final int MOST_ROWS = 1 << 17;

  /** How the rows come out. */
  enum Order {
    AS_IN_FILE,
    /** Each frame lies whole in one part, in the order of its ids. */
    BY_FRAME
  }

  private record Repeat(String id, double frame) implements Serializable {}

  private final StageContext context;
  private final AgentColumns columns;
  private final Census census;
  private final RowScan scan;
  private final CollectionAccumulator<Repeat> repeats;

  Recording(StageContext context, PopulationFiles files) {
    this(
        context,
        files,
        PopulationIndex.of(context.javaSpark(), context.storage(), files.pieces(), files.tasks()));
  }

  Recording(StageContext context, PopulationFiles files, PopulationIndex index) {
    this.context = context;
    columns = files.columns();
    census = index.census();
    scan = new RowScan(context.storage(), index.spread(context.javaSpark(), files.tasks()));
    repeats = context.spark().sparkContext().collectionAccumulator();
  }

  Census census() {
    return census;
  }

  /** The distinct frames, in order. */
  double[] frames() {
    List<Double> frames = scan.map((row, place) -> row.frame()).distinct().collect();
    scan.requireSound();
    return frames.stream().mapToDouble(Double::doubleValue).sorted().toArray();
  }

  /** The rows in the frames of a clock. After the job that reads them, {@link #requireSound}. */
  JavaRDD<Sighting> follow(FrameClock clock, Domain domain, Order order) {
    WantedAgents wanted = columns.wanted();
    Differences differences =
        new Differences(wanted.shape(), domain, columns.lacksVelocities(), wanted.timePerFrame());
    int parts = parts(census.agents());
    WindowSpec track = Window.partitionBy(col("id")).orderBy(col("tick"));
    Dataset<Row> joined =
        rows(clock)
            .repartition(parts, col("id"))
            .withColumn("repeated", lead(col("tick"), 1).over(track).equalTo(col("tick")));
    for (int ahead = 1; ahead <= differences.reach(); ahead++) {
      Column follows = lead(col("tick"), ahead).over(track).equalTo(col("tick").plus(ahead));
      joined =
          joined.withColumn("next" + ahead, when(follows, lead(col("numbers"), ahead).over(track)));
    }
    Dataset<Row> ordered =
        order == Order.AS_IN_FILE
            ? joined.orderBy(col("place"))
            : joined.repartition(parts, col("tick")).sortWithinPartitions(col("tick"), col("id"));
    CollectionAccumulator<Repeat> found = repeats;
    return ordered
        .toJavaRDD()
        .mapPartitions(
            rows -> {
              AtomicBoolean isReported = new AtomicBoolean();
              return IteratorUtils.transformedIterator(
                  rows,
                  (Row row) -> {
                    Sighting sighting = sighting(row, differences);
                    if (Boolean.TRUE.equals(row.get(SCHEMA.size()))
                        && !isReported.getAndSet(true)) {
                      found.add(new Repeat(sighting.id(), sighting.frame()));
                    }
                    return sighting;
                  });
            });
  }

  /** Refuses the first fault that a job has come across. */
  void requireSound() {
    scan.requireSound();
    Optional<Repeat> first =
        repeats.value().stream()
            .min(Comparator.comparingDouble(Repeat::frame).thenComparing(Repeat::id));
    if (first.isEmpty()) {
      return;
    }
    Repeat repeat = first.get();
    boolean hasTextIds = census.hasTextIds();
    List<String> places =
        scan.map(
                (row, place) ->
                    row.frame() == repeat.frame && row.id(hasTextIds).equals(repeat.id)
                        ? row.place()
                        : null)
            .take(2);
    throw new InputException(
        (places.get(1)
                + ": the id "
                + Cells.quote(repeat.id)
                + " stands twice in one frame; it first")
            + (" stands in "
                + places.get(0)
                + ".\nIf the rows are of several trials, pick one with ")
            + (columns.wanted().key("where") + "."));
  }

  /** The numbers travel packed, so that no name of a user's reaches a query. */
  private Dataset<Row> rows(FrameClock clock) {
    boolean hasTextIds = census.hasTextIds();
    int width = columns.row().size();
    JavaRDD<Row> rows =
        scan.map(
            (row, place) -> {
              double frame = row.frame();
              long tick = clock.tickOf(frame);
              if (tick == FrameClock.UNUSED) {
                return null;
              }
              double[] numbers = new double[width];
              row.readRow(numbers);
              ByteBuffer packed = ByteBuffer.allocate(Double.BYTES * (width + 1));
              packed.asDoubleBuffer().put(numbers).put(frame);
              return RowFactory.create(row.id(hasTextIds), tick, place, packed.array());
            });
    return context.spark().createDataFrame(rows, SCHEMA);
  }

  private static Sighting sighting(Row row, Differences differences) {
    double[][] frames = new double[1 + differences.reach()][differences.shape().rowWidth() + 1];
    for (int ahead = 0; ahead < frames.length; ahead++) {
      int column = ahead == 0 ? SCHEMA.size() - 1 : SCHEMA.size() + ahead;
      if (row.isNullAt(column)) {
        Arrays.fill(frames[ahead], Double.NaN);
      } else {
        ByteBuffer.wrap((byte[]) row.get(column)).asDoubleBuffer().get(frames[ahead]);
      }
    }
    return differences.of(row.getString(0), frames);
  }

  /** It follows from the rows alone, so that sums over the parts have the same bits anywhere. */
  private static int parts(long rows) {
    return Math.toIntExact(
        Math.max(Math.min(rows / FEWEST_ROWS + 1, USUAL_PARTS), rows / MOST_ROWS + 1));
  }
}
