package dev.kinetic.jobs.scenario;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the word that a user probably meant. */
final class Spelling {
  private Spelling() {}

  static String nearest(String given, Collection<String> words) {
    return Collections.min(
        words,
        Comparator.comparing((String word) -> !isClose(given, word))
            .thenComparingInt(word -> distance(given, word)));
  }

  static boolean isClose(String given, String word) {
    return distance(given, word) <= Math.max(word.length() > 3 ? 2 : 1, word.length() / 3)
        || (given.length() >= 3 && word.startsWith(given));
  }

  /** "; did you mean x?", or nothing if no word is close. */
  static String suggestion(String given, Collection<String> words) {
    if (words.isEmpty()) {
      return "";
    }
    String nearest = nearest(given, words);
    return isClose(given, nearest) ? "; did you mean " + nearest + "?" : "";
  }

  /**
   * What to do about an unknown key, which may be misspelt or stand in the wrong block.
   *
   * @param prefix the path of the key's block, with its last dot
   * @param siblings the keys of that block
   * @param paths the keys of all blocks, the likelier first
   */
  static String adviceForKey(
      String key, String prefix, Collection<String> siblings, List<String> paths) {
    for (String path : paths) {
      if (("." + path).endsWith("." + key)) {
        return "did you mean " + path + "?";
      }
    }
    if (siblings.isEmpty()) {
      return "this block takes no keys here";
    }
    String nearest = nearest(key, siblings);
    return isClose(key, nearest)
        ? "did you mean " + prefix + nearest + "?"
        : "the nearest is " + prefix + nearest + ", of " + String.join(", ", siblings);
  }

  private static int distance(String given, String word) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(given.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
  }
}
