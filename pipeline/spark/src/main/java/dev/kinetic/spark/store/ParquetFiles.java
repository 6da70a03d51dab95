package dev.kinetic.spark.store;

import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;

/**
 * Parquet's view of a file. Its own adapters look the file system up, and get one with checksums.
 */
final class ParquetFiles {
  private ParquetFiles() {}

  record Input(Storage storage, FileStatus file) implements InputFile {
    @Override
    public long getLength() {
      return file.getLen();
    }

    @Override
    public SeekableInputStream newStream() {
      return HadoopStreams.wrap(storage.open(file.getPath()));
    }

    @Override
    public String toString() {
      return file.getPath().getName();
    }
  }

  record Output(FSDataOutputStream stream) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return HadoopStreams.wrap(stream);
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
