package dev.kinetic.spark.store;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
  public static final int FORMAT = 3;

  static final String FILE = "_manifest.json";

  /** Each difference from the given settings, as "key: stored value, now given value". */
  public List<String> changedKeys(ResolvedKeys now) {
    Map<String, String> then = new TreeMap<>(settings.values());
    if (format < 3) {
      // A changed default outdates nothing.
      Map<String, String> former = now.withDefaultsBeforeFormat3().values();
      then.replaceAll(
          (key, value) -> value.equals(former.get(key)) ? now.values().get(key) : value);
    }
    return new ResolvedKeys(then).changesTo(now);
  }
}
