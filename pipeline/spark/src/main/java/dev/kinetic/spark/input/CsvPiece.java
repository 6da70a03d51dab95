package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.network.util.LimitedInputStream;

/** The lines of a CSV file that start at or after byte {@code start} and before {@code end}. */
record CsvPiece(Path file, CsvLayout layout, long start, long end) implements Piece {
  private static final long TO_THE_END = Long.MAX_VALUE;

  static List<Piece> cut(FileStatus file, CsvLayout layout, long pieceBytes) {
    // Only in plain UTF-8 is every byte 10 the end of a line.
    boolean divisible =
        !isCompressed(file.getPath()) && layout.charset().equals(StandardCharsets.UTF_8.name());
    List<Piece> pieces = new ArrayList<>();
    long start = 0;
    for (; divisible && start + pieceBytes < file.getLen(); start += pieceBytes) {
      pieces.add(new CsvPiece(file.getPath(), layout, start, start + pieceBytes));
    }
    pieces.add(new CsvPiece(file.getPath(), layout, start, TO_THE_END));
    return pieces;
  }

  static byte[] head(Storage storage, Path file) throws IOException {
    try (InputStream raw = storage.fileSystem(file).open(file);
        InputStream in = isCompressed(file) ? new GZIPInputStream(raw) : raw) {
      return in.readNBytes(CsvLayout.HEAD_BYTES);
    }
  }

  @Override
  public boolean hasIds() {
    return layout.cells().get(layout.cells().size() - 1) != RequiredColumns.ABSENT;
  }

  @Override
  public Rows open(Storage storage, long rowsBefore) throws IOException {
    FSDataInputStream in = storage.fileSystem(file).open(file);
    if (isCompressed(file)) {
      return CsvRows.fromStart(layout, new GZIPInputStream(in, 1 << 16));
    }
    long from = lineStart(in, start);
    long to = lineStart(in, end);
    in.seek(from);
    InputStream stretch = new LimitedInputStream(in, to - from);
    return start == 0
        ? CsvRows.fromStart(layout, stretch)
        : CsvRows.fromLine(layout, stretch, rowsBefore);
  }

  @Override
  public Piece whole() {
    return new CsvPiece(file, layout, 0, TO_THE_END);
  }

  private static long lineStart(FSDataInputStream in, long offset) throws IOException {
    if (offset == 0 || offset == TO_THE_END) {
      return offset;
    }
    long position = offset - 1;
    in.seek(position);
    InputStream bytes = new BufferedInputStream(in);
    for (int next = bytes.read(); next >= 0; next = bytes.read()) {
      position++;
      if (next == '\n') {
        break;
      }
    }
    return position;
  }

  private static boolean isCompressed(Path file) {
    return file.getName().endsWith(".gz");
  }
}
