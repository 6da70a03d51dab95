package dev.kinetic.spark.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** A population's Parquet file. In its header, a list x stands as the columns x1, x2 and so on. */
final class ParquetTable implements Table {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Spark comes with no decoder for these. */
  private static final Set<CompressionCodecName> UNREADABLE =
      Set.of(CompressionCodecName.BROTLI, CompressionCodecName.LZO);

  private final Path file;
  private final MessageType schema;
  private final List<BlockMetaData> groups;
  private final List<ParquetColumn> columns = new ArrayList<>();

  private ParquetTable(Path file, ParquetMetadata footer, WantedColumns wanted) throws IOException {
    this.file = file;
    schema = footer.getFileMetaData().getSchema();
    groups = footer.getBlocks();
    for (Type field : schema.getFields()) {
      if (ParquetLists.canRead(field) && !schema.containsField(field.getName() + 1)) {
        addElements(field.getName(), wanted);
      } else {
        columns.add(new ParquetColumn.Plain(field.getName()));
      }
    }
    addRanges(footer.getFileMetaData().getKeyValueMetaData().getOrDefault("pandas", "{}"));
  }

  static ParquetTable open(Storage storage, Path file, WantedColumns wanted) {
    try (ParquetFileReader reader = ParquetInput.open(storage, file)) {
      return new ParquetTable(file, reader.getFooter(), wanted);
    } catch (IOException e) {
      throw Faults.cannotDecode(file, e);
    }
  }

  @Override
  public List<String> header() {
    return columns.stream().map(ParquetColumn::name).toList();
  }

  @Override
  public String headerPlace() {
    return Storage.show(file);
  }

  @Override
  public Optional<String> obstacle(int column) {
    ParquetColumn found = columns.get(column);
    if (found instanceof ParquetColumn.Plain
        && !ParquetCell.canRead(schema.getType(found.name()))) {
      String type = schema.getType(found.name()).toString().replaceAll("\\s+", " ");
      return Optional.of(
          "must hold floats of 32 or 64 bits, integers, decimals or text, but is " + type);
    }
    return groups.stream()
        .flatMap(group -> group.getColumns().stream())
        .filter(chunk -> UNREADABLE.contains(chunk.getCodec()))
        .filter(chunk -> chunk.getPath().toArray()[0].equals(found.field()))
        .findFirst()
        .map(
            chunk ->
                ("is compressed with " + chunk.getCodec() + ", which Spark's Parquet cannot read;")
                    + " save the file with snappy, zstd, gzip or lz4");
  }

  @Override
  public List<Stretch> cut(long bytes) {
    List<Stretch> stretches = new ArrayList<>();
    int first = 0;
    long size = 0;
    for (int end = 1; end <= groups.size(); end++) {
      size += groups.get(end - 1).getCompressedSize();
      if (size >= bytes || end == groups.size()) {
        stretches.add(new ParquetStretch(file, columns, first, end));
        first = end;
        size = 0;
      }
    }
    return stretches;
  }

  /** A list has a number an axis, unless the user names its elements: the footer has no length. */
  private void addElements(String field, WantedColumns wanted) {
    Pattern element = Pattern.compile(Pattern.quote(field) + "[1-9]\\d{0,3}");
    int highest =
        wanted.renamed().values().stream()
            .filter(element.asMatchPredicate())
            .mapToInt(name -> Integer.parseInt(name.substring(field.length())))
            .max()
            .orElse(0);
    for (int index = 0; index < (highest > 0 ? highest : wanted.dimension()); index++) {
      int length = highest > 0 ? 0 : wanted.dimension();
      columns.add(new ParquetColumn.Element(field + (index + 1), field, index, length));
    }
  }

  /** A part of a larger frame carries the range of the whole, which says nothing of its rows. */
  private void addRanges(String pandas) throws IOException {
    long rows = groups.stream().mapToLong(BlockMetaData::getRowCount).sum();
    for (JsonNode index : JSON.readTree(pandas).path("index_columns")) {
      long start = index.path("start").asLong();
      long step = index.path("step").asLong();
      if (index.path("kind").asText().equals("range")
          && index.hasNonNull("name")
          && !schema.containsField(index.get("name").asText())
          && step != 0
          && -Math.floorDiv(start - index.path("stop").asLong(), step) == rows) {
        columns.add(new ParquetColumn.Range(index.get("name").asText(), start, step));
      }
    }
  }
}
