package dev.kinetic.jobs.scenario;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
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

  private static int distance(String given, String word) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(given.toLowerCase(Locale.ROOT), word.toLowerCase(Locale.ROOT));
  }
}
