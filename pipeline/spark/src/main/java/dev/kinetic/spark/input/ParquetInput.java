package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/**
 * A user's Parquet file, as Spark's Parquet can open it: its data, and then the footer as {@link
 * ParquetFooter} has mended it.
 */
final class ParquetInput implements InputFile {
  private static final byte[] MAGIC = "PAR1".getBytes(StandardCharsets.US_ASCII);
  private static final int TAIL = Integer.BYTES + MAGIC.length;

  private final Storage storage;
  private final Path file;
  private final long footerStart;
  private final byte[] footer;
  private final Map<String, String> obstacles;

  private ParquetInput(Storage storage, Path file) throws IOException {
    this.storage = storage;
    this.file = file;
    long length = PopulationFiles.status(storage, file).getLen();
    try (FSDataInputStream in = storage.open(file)) {
      in.seek(Math.max(0, length - TAIL));
      footerStart = length < TAIL ? 0 : length - TAIL - BytesUtils.readIntLittleEndian(in);
      if (!TextEncoding.startsWith(in.readAllBytes(), "PAR1")
          || footerStart < MAGIC.length
          || footerStart >= length) {
        throw new InputException(Storage.show(file) + " is not a whole Parquet file");
      }
      in.seek(footerStart);
      FileMetaData written = Util.readFileMetaData(new BufferedInputStream(in));
      obstacles = ParquetFooter.obstacles(written);
      ParquetFooter.mend(written, in);
      footer = encode(written);
    }
  }

  static ParquetInput of(Storage storage, Path file) {
    try {
      return new ParquetInput(storage, file);
    } catch (IOException | RuntimeException e) {
      throw Faults.cannotDecode(file, e);
    }
  }

  ParquetFileReader open() {
    try {
      return ParquetFileReader.open(
          this, HadoopReadOptions.builder(storage.hadoop()).usePageChecksumVerification().build());
    } catch (IOException | RuntimeException e) {
      throw Faults.cannotDecode(file, e);
    }
  }

  /** Why a field's values cannot be decoded, by the field's name. */
  Map<String, String> obstacles() {
    return obstacles;
  }

  @Override
  public long getLength() {
    return footerStart + footer.length;
  }

  @Override
  public SeekableInputStream newStream() {
    Spliced bytes = new Spliced(storage.open(file));
    return new DelegatingSeekableInputStream(bytes) {
      @Override
      public long getPos() {
        return bytes.position;
      }

      @Override
      public void seek(long position) {
        bytes.position = position;
      }
    };
  }

  private static byte[] encode(FileMetaData footer) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, bytes);
    BytesUtils.writeIntLittleEndian(bytes, bytes.size());
    bytes.write(MAGIC);
    return bytes.toByteArray();
  }

  /** The file's data, and then the new footer. */
  private final class Spliced extends InputStream {
    private final FSDataInputStream data;
    private long position;

    Spliced(FSDataInputStream data) {
      this.data = data;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 1 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count;
      if (position < footerStart) {
        data.seek(position);
        count = data.read(into, offset, (int) Math.min(length, footerStart - position));
      } else if (position < getLength()) {
        count = (int) Math.min(length, getLength() - position);
        System.arraycopy(footer, (int) (position - footerStart), into, offset, count);
      } else {
        return -1;
      }
      position += Math.max(0, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      data.close();
    }
  }
}
