package dev.kinetic.spark.input;

import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/**
 * Some row groups of a user's Parquet file.
 *
 * @param columns the file's name of each wanted column that it has
 */
record ParquetPiece(Path file, List<String> columns, boolean hasIds, int firstGroup, int endGroup)
    implements Piece {

  static List<Piece> cut(ParquetPiece whole, List<BlockMetaData> groups, long pieceBytes) {
    List<Piece> pieces = new ArrayList<>();
    int first = 0;
    long bytes = 0;
    for (int end = 1; end <= groups.size(); end++) {
      bytes += groups.get(end - 1).getCompressedSize();
      if (bytes >= pieceBytes || end == groups.size()) {
        pieces.add(new ParquetPiece(whole.file, whole.columns, whole.hasIds, first, end));
        first = end;
        bytes = 0;
      }
    }
    return pieces;
  }

  static ParquetFileReader reader(Storage storage, Path file) throws IOException {
    FileSystem files = storage.fileSystem(file);
    try {
      return ParquetFileReader.open(
          new Input(files, files.getFileStatus(file)),
          HadoopReadOptions.builder(storage.hadoop()).usePageChecksumVerification().build());
    } catch (RuntimeException e) {
      throw new IOException("it is not a whole Parquet file", e);
    }
  }

  @Override
  public Rows open(Storage storage, long rowsBefore) throws IOException {
    return new ParquetRows(this, reader(storage, file), rowsBefore);
  }

  @Override
  public Piece whole() {
    return new ParquetPiece(file, columns, hasIds, 0, Integer.MAX_VALUE);
  }

  private record Input(FileSystem files, FileStatus status) implements InputFile {
    @Override
    public long getLength() {
      return status.getLen();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      return HadoopStreams.wrap(files.open(status.getPath()));
    }
  }
}
