package dev.kinetic.jobs.sweep;

import dev.kinetic.core.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** One varied key, and its values as they were typed. */
record Axis(String key, List<String> values) {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,18})\\.\\.(\\d{1,18})");

  /** Parses {@code key=a,b,c}, where a value may be a range of whole numbers such as 1..10. */
  static Axis parse(String text) {
    int sign = text.indexOf('=');
    if (sign < 0 || text.substring(0, sign).isBlank()) {
      throw new InputException("--vary takes key=a,b,c, not '" + text + "'");
    }
    String key = text.substring(0, sign).strip();
    List<String> values = new ArrayList<>();
    for (String value : split(text.substring(sign + 1))) {
      if (value.isEmpty()) {
        throw new InputException("--vary: " + key + ": one of its values is empty");
      }
      values.addAll(expand(key, value));
    }
    if (Set.copyOf(values).size() < values.size()) {
      throw new InputException("--vary: " + key + ": has the same value twice");
    }
    return new Axis(key, List.copyOf(values));
  }

  boolean isSeed() {
    return key.equals("seed");
  }

  private static List<String> expand(String key, String value) {
    var range = RANGE.matcher(value);
    if (!range.matches()) {
      return List.of(value);
    }
    long first = Long.parseLong(range.group(1));
    long last = Long.parseLong(range.group(2));
    if (last < first || last - first >= Sweep.MAX_RUNS) {
      throw new InputException(
          "--vary: " + key + ": " + value + " must rise, by less than " + Sweep.MAX_RUNS);
    }
    return LongStream.rangeClosed(first, last).mapToObj(Long::toString).toList();
  }

  /** A comma within quotes or brackets belongs to a formula, a list or a block. */
  private static List<String> split(String text) {
    List<String> parts = new ArrayList<>();
    boolean quoted = false;
    int depth = 0;
    int start = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && "([{".indexOf(c) >= 0) {
        depth++;
      } else if (!quoted && ")]}".indexOf(c) >= 0) {
        depth--;
      } else if (!quoted && depth == 0 && c == ',') {
        parts.add(text.substring(start, at).strip());
        start = at + 1;
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }
}
