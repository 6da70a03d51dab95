package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.settings.Initial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the keys that say how to read a file of agents, be it a population or a recording. */
final class InitialFileKeys {
  static final List<String> KEYS =
      List.of("header", "columns", "where", "time-per-frame", "scale", "incomplete", "frames");

  private InitialFileKeys() {}

  static Initial.Reading read(Section initial, Shape shape) {
    return read(initial, "simulation.initial", shape, takesAllFrames(initial));
  }

  static Initial.Reading read(Section initial, String block, Shape shape, boolean allFrames) {

    return new Initial.Reading(
        block,
        initial.unlessDefault("header", List.of(), InitialFileKeys::header),
        columns(initial.section("columns", "x1 = lon, id = AgentID"), shape),
        where(initial.section("where", "frame = 120")),
        allFrames,
        initial.positiveOrNone("time-per-frame"),
        initial.unlessDefault("scale", 1.0, Values::positive),
        initial.switches("incomplete", "refuse", "skip"));
  }

  /** With such a key, a scenario that names no file has most likely lost its {@code --initial}. */
  static void refuseWithoutFile(Section initial) {
    for (String key : KEYS) {
      if (key.equals("frames") ? takesAllFrames(initial) : initial.has(key)) {
        throw initial.error(key, "needs a file; give simulation.initial.file or --initial");
      }
    }
  }

  private static boolean takesAllFrames(Section initial) {
    return initial.switches("frames", "one", "all");
  }

  private static List<String> header(ConfigValue value) {
    List<String> names = Values.list(value, Values::text);
    if (names.size() == 1 && names.get(0).matches(".*[, ].*|true|false")) {
      throw Values.mismatch(value, "a list of the columns' names, like [frame, id, x, y]");
    }
    return names;
  }

  private static Map<String, String> columns(Section columns, Shape shape) {
    List<String> ours = new ArrayList<>(shape.rowNames());
    ours.addAll(List.of("id", "frame"));
    Map<String, String> renamed = new TreeMap<>();
    for (String name : columns.keys()) {
      if (!ours.contains(name)) {
        throw columns.error(
            name,
            "is no column of this model, which has %s; write Kinetic's name first, as in x1 = lon"
                .formatted(String.join(", ", ours)));
      }
      renamed.put(name, columns.text(name, ""));
    }
    return renamed;
  }

  private static Map<String, List<String>> where(Section where) {
    Map<String, List<String>> values = new TreeMap<>();
    for (String column : where.keys()) {
      List<String> wanted = where.unrecorded(column, InitialFileKeys::oneOrMore);
      // A file's name for a column may hold dots and signs, which a key's path must quote.
      where.resolve(ConfigUtil.joinPath(column), wanted.size() == 1 ? wanted.get(0) : wanted);
      values.put(column, wanted);
    }
    return values;
  }

  private static List<String> oneOrMore(ConfigValue value) {
    List<String> values = Values.list(value, Values::text);
    if (values.isEmpty()) {
      throw new InputException("an empty list keeps no row");
    }
    return values;
  }
}
