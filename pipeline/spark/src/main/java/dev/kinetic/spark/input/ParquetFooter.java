package dev.kinetic.spark.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** What other writers put into a footer that Spark's Parquet does not expect. */
final class ParquetFooter {
  /** Spark comes with no decoder for these. */
  private static final Set<CompressionCodec> UNREADABLE =
      Set.of(CompressionCodec.BROTLI, CompressionCodec.LZO);

  /** A bare LZ4 block starts with its count of literals in the upper half of a byte, never 0. */
  private static final int LEAST_LZ4_TOKEN = 0x10;

  private ParquetFooter() {}

  /** Why a field's values cannot be decoded, for each such field of the records. */
  static Map<String, String> obstacles(FileMetaData footer) {
    Map<String, String> obstacles = new HashMap<>();
    for (ColumnChunk chunk : chunks(footer)) {
      obstacle(chunk)
          .ifPresent(why -> obstacles.put(chunk.getMeta_data().getPath_in_schema().get(0), why));
    }
    return obstacles;
  }

  /** Rewords a footer, so that no column stands in the way of the others. */
  static void mend(FileMetaData footer, FSDataInputStream file) throws IOException {
    // A type that is newer than the reader, such as float16, becomes plain bytes.
    for (SchemaElement column : footer.getSchema()) {
      if (column.isSetLogicalType() && !column.getLogicalType().isSet()) {
        column.unsetLogicalType();
      }
    }
    // These order the statistics, which nothing here reads.
    footer.unsetColumn_orders();
    List<ColumnMetaData> lz4 =
        chunks(footer).stream()
            .filter(chunk -> !chunk.isSetCrypto_metadata())
            .map(ColumnChunk::getMeta_data)
            .filter(column -> column.getCodec() == CompressionCodec.LZ4)
            .toList();
    if (holdBareBlocks(lz4, file)) {
      lz4.forEach(column -> column.setCodec(CompressionCodec.LZ4_RAW));
    }
    footer.unsetEncryption_algorithm();
    chunks(footer).forEach(ColumnChunk::unsetCrypto_metadata);
  }

  private static Optional<String> obstacle(ColumnChunk chunk) {
    ColumnMetaData column = chunk.getMeta_data();
    if (chunk.isSetCrypto_metadata()) {
      return Optional.of("is encrypted; save the file without encryption");
    }
    if (UNREADABLE.contains(column.getCodec())) {
      return Optional.of(
          ("is compressed with " + column.getCodec() + ", which Spark's Parquet cannot read;")
              + " save the file with snappy, zstd, gzip or lz4");
    }
    if (column.getEncodings().contains(Encoding.BYTE_STREAM_SPLIT)
        && column.getType() != Type.FLOAT
        && column.getType() != Type.DOUBLE) {
      return Optional.of(
          "has the encoding BYTE_STREAM_SPLIT, which is read only for floats of 32 or 64 bits;"
              + " save the file with its writer's default encoding");
    }
    return Optional.empty();
  }

  /**
   * Under the one name LZ4, Hadoop puts the lengths before each block, and fastparquet does not.
   * The first compressed page tells which: a length starts with a small byte.
   */
  private static boolean holdBareBlocks(List<ColumnMetaData> columns, FSDataInputStream file)
      throws IOException {
    for (ColumnMetaData column : columns) {
      long dictionary = column.getDictionary_page_offset();
      file.seek(dictionary > 0 ? dictionary : column.getData_page_offset());
      InputStream page = new BufferedInputStream(file);
      PageHeader header =
          column.getNum_values() == 0 ? new PageHeader() : Util.readPageHeader(page);
      DataPageHeaderV2 newer = header.getData_page_header_v2();
      int levels =
          newer == null
              ? 0
              : newer.getDefinition_levels_byte_length() + newer.getRepetition_levels_byte_length();
      if (header.getUncompressed_page_size() > levels && (newer == null || newer.is_compressed)) {
        page.skipNBytes(levels);
        return page.read() >= LEAST_LZ4_TOKEN;
      }
    }
    return false;
  }

  private static List<ColumnChunk> chunks(FileMetaData footer) {
    return footer.getRow_groups().stream().flatMap(group -> group.getColumns().stream()).toList();
  }
}
