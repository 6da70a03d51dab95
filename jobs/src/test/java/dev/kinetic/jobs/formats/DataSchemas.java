package dev.kinetic.jobs.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Compares run folders with the files in data-schemas, and remembers which of those it needed. */
final class DataSchemas {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Storage storage = new Storage(new Configuration());
  private final Map<String, JsonNode> schemas = new TreeMap<>();
  private final Set<String> unseen = new TreeSet<>();

  private final int format;

  /** For folders of one format version. */
  DataSchemas(int format) throws IOException {
    this.format = format;
    Path folder = Path.of(System.getProperty("kinetic.home"), "data-schemas");
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(f -> f.toString().endsWith(".json")).toList()) {
        String name = file.getFileName().toString();
        JsonNode schema = JSON.readTree(file.toFile());
        assertThat(schema.path("format").asInt()).as(name).isBetween(1, Manifest.FORMAT);
        assertThat(schema.path("description").asText()).as(name).isNotBlank();
        schemas.put(name, schema);
        unseen.add(name);
        for (JsonNode column : schema.path("columns")) {
          unseen.add(label(name, column));
        }
      }
    }
  }

  /** The schemas and columns that no folder has had so far. */
  Set<String> unseen() {
    return unseen;
  }

  /** Checks every file in a folder, for which just these values of {@code when} hold. */
  void check(Path run, String... cases) throws IOException {
    try (Stream<Path> tree = Files.walk(run)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        // Each folder under a sweep's stages/ is a run folder.
        String path = run.relativize(file).toString().replaceFirst("^stages/[^/]+/", "");
        if (path.endsWith(".parquet")) {
          checkTable(file, schemaOf(Path.of(path).getParent()), Set.of(cases));
        } else if (!path.equals("report.html") && !path.equals("calibration/fitted.conf")) {
          JsonSchemaFactory factory =
              JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012);
          JsonNode schema = schemas.get(schemaOf(Path.of(path)));
          assertThat(factory.getSchema(schema).validate(JSON.readTree(file.toFile())))
              .as(path)
              .isEmpty();
        }
      }
    }
  }

  private String schemaOf(Path path) {
    List<String> names =
        schemas.keySet().stream()
            .filter(
                name ->
                    FileSystems.getDefault()
                        .getPathMatcher("glob:" + schemas.get(name).required("path").asText())
                        .matches(path))
            .toList();
    assertThat(names).as("the schemas of %s", path).hasSize(1);
    unseen.remove(names.get(0));
    return names.get(0);
  }

  private void checkTable(Path file, String schema, Set<String> cases) {
    List<Column> found;
    try (TableReader table = Tables.read(storage, new org.apache.hadoop.fs.Path(file.toUri()))) {
      found = table.columns();
    }
    List<String> foundNames = found.stream().map(Column::name).toList();
    List<String> names = new ArrayList<>();
    List<List<String>> types = new ArrayList<>();
    for (JsonNode column : schemas.get(schema).required("columns")) {
      if (column.path("since").asInt() <= format
          && (!column.has("when") || cases.contains(column.get("when").asText()))) {
        unseen.remove(label(schema, column));
        for (String name : expand(column.required("name").asText(), foundNames)) {
          names.add(name);
          types.add(typesOf(column.required("type")));
        }
      }
    }
    assertThat(foundNames).as("%s against %s", file, schema).isEqualTo(names);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i).type().name().toLowerCase(Locale.ROOT))
          .as("%s in %s", names.get(i), file)
          .isIn(types.get(i));
    }
  }

  /**
   * A run has the traits and observables that are named here, or none. x{i} is x1, and whichever of
   * x2, x3 and so on follow without a gap.
   */
  private static List<String> expand(String name, List<String> found) {
    if (!name.contains("{i}")) {
      return switch (name) {
        case "{trait}" -> List.of("leader", "mass");
        case "{observable}" -> List.of("energy", "momentum");
        default -> List.of(name);
      };
    }
    return Stream.iterate(1, i -> i + 1)
        .map(i -> name.replace("{i}", i.toString()))
        .takeWhile(next -> found.contains(next) || next.equals(name.replace("{i}", "1")))
        .toList();
  }

  private static List<String> typesOf(JsonNode type) {
    return type.isArray()
        ? List.of(JSON.convertValue(type, String[].class))
        : List.of(type.asText());
  }

  private static String label(String schema, JsonNode column) {
    return schema + ": " + column.required("name").asText();
  }
}
