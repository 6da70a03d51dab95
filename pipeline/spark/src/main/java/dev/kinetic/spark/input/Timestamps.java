package dev.kinetic.spark.input;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one spelling of a moment, 2024-05-01 12:00:00 in UTC, under which writers' spellings meet.
 */
final class Timestamps {
  private static final Pattern WRITTEN =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:[\\d:.]+) ?(?:UTC|(Z|[+-][\\d:]+))?");

  private Timestamps() {}

  static String show(Instant time) {
    return time.toString().replace('T', ' ').replace("Z", "");
  }

  /** The text as it is, unless it is a date with a time. One without a zone is in UTC. */
  static String usualSpelling(String text) {
    Matcher parts = WRITTEN.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    try {
      ZoneOffset zone = parts.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(3));
      return show(LocalDateTime.parse(parts.group(1) + "T" + parts.group(2)).toInstant(zone));
    } catch (DateTimeException noSuchTime) {
      return text;
    }
  }
}
