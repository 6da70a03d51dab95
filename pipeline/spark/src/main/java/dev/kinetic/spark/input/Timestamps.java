package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The one spelling of a moment, 2024-05-01 12:00:00 in UTC, under which writers' spellings meet.
 */
final class Timestamps {
  private static final Pattern WRITTEN =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[T ](\\d\\d:[\\d:.]+) ?(?:UTC|(Z|[+-][\\d:]+))?");

  private static final Pattern NO_NUMBER = Pattern.compile("\\d++[-:/]\\d|.*\\d:\\d");

  private Timestamps() {}

  static String show(Instant time) {
    return time.toString().replace('T', ' ').replace("Z", "");
  }

  /** The seconds of a date or a time of day, in its usual spelling, since 1970 or midnight. */
  static double seconds(String text) {
    try {
      if (text.indexOf('-') < 0) {
        return LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text).toNanoOfDay() / 1e9;
      }
      LocalDateTime time =
          LocalDateTime.parse(text.contains(" ") ? text.replace(' ', 'T') : text + "T00:00");
      return (double) time.toEpochSecond(ZoneOffset.UTC)
          + time.get(ChronoField.NANO_OF_SECOND) / 1e9;
    } catch (DateTimeException e) {
      throw new InputException(
          Cells.quote(text) + " is neither a number nor a time like 2024-05-01 12:00:00.04", e);
    }
  }

  /** Whether a cell holds a date or a time, rather than a number. */
  static boolean isMeant(String text) {
    return NO_NUMBER.matcher(text).lookingAt();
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
