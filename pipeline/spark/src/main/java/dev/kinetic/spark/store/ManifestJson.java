package dev.kinetic.spark.store;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;

/** The stored form of a manifest. */
final class ManifestJson {
  static final ObjectMapper JSON = new ObjectMapper();

  private ManifestJson() {}

  static void write(Storage storage, Path folder, Manifest manifest) {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", manifest.format());
    root.put("product", manifest.product());
    root.put("output", manifest.output());
    root.put("fingerprint", manifest.fingerprint());
    ObjectNode settings = root.putObject("settings");
    manifest.settings().values().forEach((k, json) -> settings.putRawValue(k, new RawValue(json)));
    manifest.inputs().forEach(root.putObject("inputs")::put);
    manifest.files().forEach(root.putObject("files")::put);
    root.put("seconds", manifest.seconds());
    manifest.warnings().forEach(root.putArray("warnings")::add);
    root.set("details", manifest.details());
    String text = root.toPrettyString() + "\n";
    try {
      JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("a setting is not JSON: " + manifest.settings(), e);
    }
    storage.write(new Path(folder, Manifest.FILE), text.getBytes(StandardCharsets.UTF_8));
  }

  /** The manifest in a folder. One that is damaged or of a newer format is refused. */
  static Optional<Manifest> read(Storage storage, Path folder) {
    Path file = new Path(folder, Manifest.FILE);
    for (int attempt = 1; ; attempt++) {
      byte[] bytes;
      try {
        bytes = storage.read(file);
      } catch (InputException | StorageException e) {
        // Another writer may have published or withdrawn the output in this instant.
        if (!storage.exists(file)) {
          return Optional.empty();
        }
        if (attempt == Storage.RACE_ATTEMPTS) {
          throw e;
        }
        continue;
      }
      return Optional.of(parseOrRefuse(bytes, file));
    }
  }

  private static Manifest parseOrRefuse(byte[] bytes, Path file) {
    try {
      return parse(new String(bytes, StandardCharsets.UTF_8), file.getParent());
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          Storage.show(file) + " is damaged. Move its folder away to make the output again.", e);
    }
  }

  private static Manifest parse(String text, Path folder) throws IOException {
    JsonNode root = JSON.readTree(text);
    int format = root.required("format").asInt();
    if (format > Manifest.FORMAT) {
      throw new InputException(
          ("%s is in format version %s, written by Kinetic %s. This is Kinetic %s, which reads up"
                  + " to format version %s: use a newer release, or another --out.")
              .formatted(
                  Storage.show(folder),
                  format,
                  root.path("product").asText("of an unknown version"),
                  Release.version(),
                  Manifest.FORMAT));
    }
    if (format < 1) {
      throw new IllegalArgumentException("no format version");
    }
    Map<String, String> inputs = new TreeMap<>();
    root.required("inputs")
        .properties()
        .forEach(e -> inputs.put(e.getKey(), e.getValue().asText()));
    Map<String, Long> files = new TreeMap<>();
    root.required("files").properties().forEach(e -> files.put(e.getKey(), e.getValue().asLong()));
    List<String> warnings = new ArrayList<>();
    root.required("warnings").forEach(warning -> warnings.add(warning.asText()));
    return new Manifest(
        format,
        root.required("product").asText(),
        root.required("output").asText(),
        root.required("fingerprint").asText(),
        settings(text),
        inputs,
        files,
        root.required("seconds").asDouble(),
        warnings,
        root.required("details"));
  }

  /** Each setting's own text, since a parsed number might print differently. */
  private static ResolvedKeys settings(String text) throws IOException {
    Map<String, String> values = new TreeMap<>();
    try (JsonParser parser = JSON.createParser(text)) {
      parser.nextToken();
      for (String field = parser.nextFieldName();
          !"settings".equals(field);
          field = parser.nextFieldName()) {
        if (parser.nextToken() == null) {
          throw new IllegalArgumentException("no settings");
        }
        parser.skipChildren();
      }
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        parser.nextToken();
        int start = (int) parser.currentTokenLocation().getCharOffset();
        parser.skipChildren().finishToken();
        values.put(key, text.substring(start, (int) parser.currentLocation().getCharOffset()));
      }
    }
    return new ResolvedKeys(values);
  }
}
