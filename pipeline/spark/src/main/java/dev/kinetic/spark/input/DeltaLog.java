package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;

/**
 * Replays the log of a Delta table, to find the files of its latest version. A table that needs
 * more than that from its reader is refused.
 */
final class DeltaLog {
  private static final String FOLDER = "_delta_log";
  private static final int NEWEST_READER_VERSION = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** These change nothing here, or only once they are used, which is checked by itself. */
  private static final Set<String> KNOWN_FEATURES =
      Set.of(
          "columnMapping",
          "deletionVectors",
          "timestampNtz",
          "typeWidening",
          "vacuumProtocolCheck",
          "variantType");

  private final Storage storage;
  private final Path table;

  /** The action that added each present file, by its path. */
  private final Map<String, JsonNode> present = new TreeMap<>();

  private JsonNode protocol = MissingNode.getInstance();
  private JsonNode metaData = MissingNode.getInstance();

  DeltaLog(Storage storage, Path table) {
    this.storage = storage;
    this.table = table;
  }

  static boolean isIn(Storage storage, Path folder) {
    return storage.exists(new Path(folder, FOLDER));
  }

  /** The files in order of name, each with its partition's values after the given columns. */
  List<SourceFile> presentFiles(Map<String, String> outerColumns) {
    replay();
    requireNothingMore();
    List<SourceFile> files = new ArrayList<>();
    present.forEach(
        (name, add) -> {
          Map<String, String> columns = new LinkedHashMap<>(outerColumns);
          add.path("partitionValues")
              .properties()
              .forEach(column -> columns.put(column.getKey(), column.getValue().asText("")));
          Path file = new Path(table, new Path(null, null, "./" + name));
          files.add(new SourceFile(PopulationFiles.status(storage, file), columns));
        });
    return files;
  }

  /**
   * Starts at the last whole checkpoint, since the commits before it may have been cleaned away.
   */
  private void replay() {
    TreeMap<Long, Path> commits = new TreeMap<>();
    TreeMap<Long, Path> checkpoints = new TreeMap<>();
    for (FileStatus entry : storage.list(new Path(table, FOLDER))) {
      String name = entry.getPath().getName();
      if (name.matches("0\\d{19}\\.(json|checkpoint\\.parquet)")) {
        long version = Long.parseLong(name.substring(2, 20));
        (name.endsWith("json") ? commits : checkpoints).put(version, entry.getPath());
      }
    }
    long version = restore(checkpoints);
    for (Map.Entry<Long, Path> commit : commits.tailMap(version).entrySet()) {
      if (commit.getKey() != version++) {
        throw refusal("whose log lacks version " + (version - 1));
      }
      commit(commit.getValue());
    }
    if (!checkpoints.isEmpty() && version <= checkpoints.lastKey()) {
      throw refusal("whose log lacks version " + version);
    }
  }

  /**
   * Returns the first version that is still to be replayed. A writer that dies leaves an empty or a
   * cut checkpoint, which Delta's own readers pass over too.
   */
  private long restore(NavigableMap<Long, Path> checkpoints) {
    for (Map.Entry<Long, Path> checkpoint : checkpoints.descendingMap().entrySet()) {
      try {
        checkpoint(checkpoint.getValue());
        return checkpoint.getKey() + 1;
      } catch (InputException unreadable) {
        present.clear();
      }
    }
    return 0;
  }

  private void checkpoint(Path file) {
    Set<String> actions = Set.of("add", "protocol", "metaData");
    try (ParquetRecords records =
        new ParquetRecords(storage, file, actions, 0, Integer.MAX_VALUE)) {
      for (Group action = records.next(); action != null; action = records.next()) {
        apply(GroupJson.of(action));
      }
    }
  }

  private void commit(Path file) {
    List<JsonNode> actions = new ArrayList<>();
    try {
      for (String line : new String(storage.read(file), UTF_8).lines().toList()) {
        actions.add(JSON.readTree(line));
      }
    } catch (IOException e) {
      throw Faults.cannotDecode(file, e);
    }
    // One commit may remove a file and add it again, in either order.
    actions.stream()
        .filter(action -> action.hasNonNull("remove"))
        .forEach(action -> present.remove(pathIn(action.get("remove"))));
    actions.forEach(this::apply);
  }

  private void apply(JsonNode action) {
    if (action.hasNonNull("add")) {
      present.put(pathIn(action.get("add")), action.get("add"));
    }
    protocol = action.hasNonNull("protocol") ? action.get("protocol") : protocol;
    metaData = action.hasNonNull("metaData") ? action.get("metaData") : metaData;
  }

  private void requireNothingMore() {
    int readerVersion = protocol.path("minReaderVersion").asInt();
    if (readerVersion < 1 || readerVersion > NEWEST_READER_VERSION) {
      throw refusal("whose log names no protocol that Kinetic knows");
    }
    for (JsonNode feature : protocol.path("readerFeatures")) {
      if (!KNOWN_FEATURES.contains(feature.asText())) {
        throw refusal("with the feature " + Cells.quote(feature.asText()));
      }
    }
    JsonNode mapping = metaData.path("configuration").path("delta.columnMapping.mode");
    if (!mapping.asText("none").equals("none")) {
      throw refusal("with column mapping");
    }
    for (Map.Entry<String, JsonNode> file : present.entrySet()) {
      if (file.getValue().hasNonNull("deletionVector")) {
        throw refusal("with deletion vectors");
      }
      if (file.getKey().startsWith("/") || UserFile.hasScheme(file.getKey())) {
        throw refusal("with files outside its folder");
      }
    }
  }

  private static String pathIn(JsonNode action) {
    return Folders.unescape(action.path("path").asText());
  }

  private InputException refusal(String which) {
    return Folders.notPlain(table, "a Delta table " + which);
  }
}
