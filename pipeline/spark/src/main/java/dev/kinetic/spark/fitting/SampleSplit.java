package dev.kinetic.spark.fitting;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;

/**
 * One split of a run's samples. Its partitions are even ranges of rows, where Spark's own reader
 * would cut by the cluster's size and so change the weights.
 */
public final class SampleSplit {
  /** The most rows that a task reads at once. */
  private static final int PIECE = 16 * PairBatch.CAPACITY;

  private static final int ROWS_PER_TASK = 1 << 17;

  private final StageContext context;
  private final Shape shape;
  private final List<Piece> files = new ArrayList<>();
  private long rows;

  /** The rows of a file from {@code from} to {@code to}, which come after {@code before} others. */
  private record Piece(Path file, long before, long from, long to) implements Serializable {}

  /** Reads the footers of the split {@code train}, {@code validation} or {@code test}. */
  public SampleSplit(StageContext context, Shape shape, String split) {
    this.context = context;
    this.shape = shape;
    for (Path file : Tables.files(context.storage(), context.folder().path("samples"))) {
      if (file.getName().startsWith(split + "-")) {
        try (TableReader reader = Tables.read(context.storage(), file, "dt")) {
          long count = reader.countRows();
          files.add(new Piece(file, rows, 0, count));
          rows += count;
        }
      }
    }
  }

  public long rows() {
    return rows;
  }

  /** The whole split, in partitions whose count depends on its rows alone. */
  public JavaRDD<SampleBlock> all() {
    return blocks(rows, Math.toIntExact(1 + rows / ROWS_PER_TASK));
  }

  /** The first rows of the split, in partitions of equal size. */
  public JavaRDD<SampleBlock> blocks(long mostRows, int partitions) {
    long count = Math.min(rows, mostRows);
    List<List<Piece>> shares =
        IntStream.range(0, partitions)
            .mapToObj(part -> pieces(count * part / partitions, count * (part + 1) / partitions))
            .toList();
    Storage storage = context.storage();
    Shape of = shape;
    return context
        .javaSpark()
        .parallelize(shares, partitions)
        .flatMap(List::iterator)
        .flatMap(piece -> read(storage, of, piece).iterator());
  }

  private List<Piece> pieces(long from, long to) {
    List<Piece> pieces = new ArrayList<>();
    for (Piece file : files) {
      long end = Math.min(file.to(), to - file.before());
      for (long row = Math.max(0, from - file.before()); row < end; row += PIECE) {
        pieces.add(new Piece(file.file(), file.before(), row, Math.min(end, row + PIECE)));
      }
    }
    return pieces;
  }

  private static List<SampleBlock> read(Storage storage, Shape shape, Piece piece) {
    String[] names = SampleBlock.columnNames(shape).toArray(String[]::new);
    List<SampleBlock> blocks = new ArrayList<>();
    try (TableReader reader = Tables.read(storage, piece.file(), names)) {
      reader.skipTo(piece.from());
      for (long first = piece.from(); first < piece.to(); first += PairBatch.CAPACITY) {
        int size = (int) Math.min(PairBatch.CAPACITY, piece.to() - first);
        double[][] columns = new double[names.length][size];
        for (int row = 0; row < size && reader.next(); row++) {
          for (int column = 0; column < names.length; column++) {
            columns[column][row] = reader.getDouble(column);
          }
        }
        blocks.add(new SampleBlock(shape, piece.before() + first, columns));
      }
    }
    return blocks;
  }
}
