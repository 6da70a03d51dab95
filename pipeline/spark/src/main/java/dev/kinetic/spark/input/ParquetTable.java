package dev.kinetic.spark.input;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** A population's Parquet file. In its header, a list x stands as the columns x1, x2 and so on. */
final class ParquetTable implements Table {
  /** Python writes NaN into JSON, as among a frame's attributes. */
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final Path file;
  private final MessageType schema;
  private final List<BlockMetaData> groups;
  private final Map<String, String> obstacles;
  private final List<ParquetColumn> columns = new ArrayList<>();

  private ParquetTable(
      Path file, ParquetMetadata footer, Map<String, String> obstacles, WantedColumns wanted) {
    this.obstacles = obstacles;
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
    ParquetInput input = ParquetInput.of(storage, file);
    try (ParquetFileReader reader = input.open()) {
      return new ParquetTable(file, reader.getFooter(), input.obstacles(), wanted);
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
    return Optional.ofNullable(obstacles.get(found.field()));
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

  /** The file's own columns do not depend on this note, so it may be anything. */
  private static JsonNode indexColumns(String pandas) {
    try {
      return JSON.readTree(pandas).path("index_columns");
    } catch (JsonProcessingException noJson) {
      return MissingNode.getInstance();
    }
  }

  /** A part of a larger frame carries the range of the whole, which says nothing of its rows. */
  private void addRanges(String pandas) {
    long rows = groups.stream().mapToLong(BlockMetaData::getRowCount).sum();
    for (JsonNode index : indexColumns(pandas)) {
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
