package dev.kinetic.spark.store;

import dev.kinetic.spark.settings.ResolvedKeys;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What an output is made from.
 *
 * @param inputs the fingerprint of each output that it reads
 */
public record Recipe(String output, ResolvedKeys settings, Map<String, String> inputs) {
  public Recipe {
    inputs = Collections.unmodifiableMap(new TreeMap<>(inputs));
  }

  /** How a stored output differs from this recipe, one phrase for each key or input. */
  public List<String> differences(Manifest stored) {
    List<String> differences = new ArrayList<>(stored.changedKeys(settings));
    TreeSet<String> names = new TreeSet<>(inputs.keySet());
    names.addAll(stored.inputs().keySet());
    for (String name : names) {
      if (!Objects.equals(inputs.get(name), stored.inputs().get(name))) {
        differences.add("its input " + name + " has changed");
      }
    }
    return differences;
  }

  /** A short hash of the recipe and of any further content. */
  String hash(List<byte[]> content) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (Map<String, String> part : List.of(settings.values(), inputs)) {
      part.forEach(
          (key, value) ->
              digest.update((key + "=" + value + "\n").getBytes(StandardCharsets.UTF_8)));
    }
    content.forEach(digest::update);
    return HexFormat.of().formatHex(digest.digest(), 0, 12);
  }
}
