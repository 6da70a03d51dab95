package dev.kinetic.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/**
 * The record of one published output, stored as its {@code _manifest.json}.
 *
 * @param fingerprint what a dependant records of this output; it changes when the result does
 * @param inputs the fingerprint of each output that this one was made from
 * @param files the size in bytes of each file, by its path within the output
 * @param details a JSON object of whatever else the stage recorded
 */
public record Manifest(
    int format,
    String product,
    String output,
    String fingerprint,
    ResolvedKeys settings,
    Map<String, String> inputs,
    Map<String, Long> files,
    double seconds,
    List<String> warnings,
    JsonNode details) {

  /** The version of the run folder's format that this release writes, and the newest it reads. */
  public static final int FORMAT = 2;

  static final String FILE = "_manifest.json";

  /** Each difference from the given settings, as "key: stored value, now given value". */
  public List<String> changedKeys(ResolvedKeys now) {
    TreeSet<String> keys = new TreeSet<>(settings.values().keySet());
    keys.addAll(now.values().keySet());
    return keys.stream()
        .filter(key -> !Objects.equals(settings.values().get(key), now.values().get(key)))
        .map(key -> key + " was " + shown(settings, key) + ", is now " + shown(now, key))
        .toList();
  }

  private static String shown(ResolvedKeys keys, String key) {
    String value = keys.values().getOrDefault(key, "not set");
    return value.length() <= 80 ? value : value.substring(0, 77) + "...";
  }
}
