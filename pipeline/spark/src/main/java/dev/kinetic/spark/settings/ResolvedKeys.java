package dev.kinetic.spark.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Every key of a scenario, defaults included, as its dotted path and its value in canonical JSON. A
 * stage picks the keys that its output depends on, and the manifest records them.
 */
public record ResolvedKeys(Map<String, String> values) implements Serializable {
  public ResolvedKeys {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  /** The keys at or under these paths. */
  public ResolvedKeys under(String... paths) {
    return filter(key -> isUnder(key, paths));
  }

  /** The keys other than those at or under these paths. */
  public ResolvedKeys without(String... paths) {
    return filter(key -> !isUnder(key, paths));
  }

  private ResolvedKeys filter(Predicate<String> keep) {
    Map<String, String> kept = new TreeMap<>(values);
    kept.keySet().removeIf(keep.negate());
    return new ResolvedKeys(kept);
  }

  private static boolean isUnder(String key, String[] paths) {
    return Arrays.stream(paths).anyMatch(path -> key.equals(path) || key.startsWith(path + "."));
  }
}
