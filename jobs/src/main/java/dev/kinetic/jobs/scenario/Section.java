package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One block of a scenario, read key by key. Each read checks the value, makes the key a known one,
 * and records the result, or the default, among the resolved keys. A key set to null is absent.
 */
final class Section {
  private static final String AUTO = "auto";

  private final ConfigObject block;
  private final String path;
  private final Set<String> known = new TreeSet<>();
  private final List<Section> children = new ArrayList<>();
  private final ResolvedBlock resolved = new ResolvedBlock();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Slips slips;

  private Section(ConfigObject block, String path, Slips slips) {
    this.block = block;
    this.path = path;
    this.slips = slips;
  }

  static Section root(ConfigObject scenario) {
    return root(scenario, new Slips(Set.of()));
  }

  static Section root(ConfigObject scenario, Slips slips) {
    return new Section(scenario, "", slips);
  }

  /** This block as it was written, which can travel to executors and be read again there. */
  record Source(ConfigObject block, String path) implements Serializable {
    Section open() {
      return new Section(block, path, new Slips(Set.of()));
    }
  }

  Source source() {
    return new Source(block, path);
  }

  /** Whether the key is given. */
  boolean has(String key) {
    return find(key) != null;
  }

  /** Whether the key is a block that gives some key, before that block is read. */
  boolean hasKeysIn(String key) {
    return given(key) instanceof ConfigObject inner && !inner.toConfig().entrySet().isEmpty();
  }

  /** Accepts a key that another one has made idle, and leaves it out of the resolved keys. */
  void ignore(String key) {
    known.add(key);
  }

  /** Refuses a block that lacks the key, and looks for a misspelling of it first. */
  Section require(String key, String hint) {
    if (has(key)) {
      return this;
    }
    for (String given : new TreeSet<>(block.keySet())) {
      if (!known.contains(given) && Spelling.isClose(given, key)) {
        throw error(given, "unknown key; did you mean " + pathOf(key) + "?");
      }
    }
    throw error(key, "is missing; " + hint);
  }

  /** Reads a key of any form. Numbers, text, ranges and lists of those can be recorded. */
  <T> T read(String key, T fallback, Function<ConfigValue, T> convert) {
    ConfigValue value = find(key);
    T result = value == null ? fallback : converted(key, value, fallback, convert);
    resolve(key, result);
    return result;
  }

  /**
   * Reads a key that is recorded only away from its default, so that outputs of a release which did
   * not know it stay up to date.
   */
  <T> T unlessDefault(String key, T fallback, Function<ConfigValue, T> convert) {
    ConfigValue value = find(key);
    T result = value == null ? fallback : converted(key, value, fallback, convert);
    if (!result.equals(fallback)) {
      resolve(key, result);
    }
    return result;
  }

  /** Whether the key has the other word rather than the usual one, which is not recorded. */
  boolean switches(String key, String usual, String other) {
    return unlessDefault(key, usual, word -> Values.choice(word, List.of(usual, other)))
        .equals(other);
  }

  /** A positive number, or 0 for {@code none}, which is the default and is not recorded. */
  double positiveOrNone(String key) {
    return unlessDefault(
        key, 0.0, value -> Values.isWord(value, "none") ? 0 : Values.positive(value));
  }

  /** Reads a key that is given, and leaves it to the caller to record. */
  <T> T unrecorded(String key, Function<ConfigValue, T> convert) {
    return at(key, () -> convert.apply(Objects.requireNonNull(find(key))));
  }

  /** Records a key's value in place of what was read, so that equal meanings are equal keys. */
  void resolve(String key, Object value) {
    known.add(key);
    resolved.put(key, value);
  }

  int integer(String key, int fallback, int min, int max) {
    return read(key, fallback, value -> (int) Values.whole(value, min, max));
  }

  /** A whole number, or empty for {@code auto}, which is the default. */
  OptionalInt integerOrAuto(String key, int min, int max) {
    return orAuto(key, value -> (int) Values.whole(value, min, max))
        .map(OptionalInt::of)
        .orElse(OptionalInt.empty());
  }

  /** A value, or empty for {@code auto}, which is the default. */
  <T> Optional<T> orAuto(String key, Function<ConfigValue, T> convert) {
    ConfigValue value = find(key);
    if (value == null || Values.isWord(value, AUTO)) {
      resolve(key, AUTO);
      return Optional.empty();
    }
    T result = converted(key, value, AUTO, convert);
    resolve(key, result);
    return Optional.of(result);
  }

  double number(String key, double fallback) {
    return read(key, fallback, Values::number);
  }

  double positive(String key, double fallback) {
    return read(key, fallback, Values::positive);
  }

  String text(String key, String fallback) {
    return read(key, fallback, Values::text);
  }

  String choice(String key, String fallback, List<String> choices) {
    return read(key, fallback, value -> Values.choice(value, choices));
  }

  /** One of an enum's constants, where NEXT_STATE is written next-state. */
  <E extends Enum<E>> E choice(String key, E fallback) {
    E[] constants = fallback.getDeclaringClass().getEnumConstants();
    List<String> words = Arrays.stream(constants).map(Section::word).toList();
    return constants[words.indexOf(choice(key, word(fallback), words))];
  }

  /** A list. One value is a list of one. */
  <T> List<T> list(String key, List<T> fallback, Function<ConfigValue, T> convert) {
    return read(key, fallback, value -> Values.list(value, convert));
  }

  /** As {@link #section(String)}, with an example for a user who gives a plain value instead. */
  Section section(String key, String example) {
    if (has(key) && !(find(key) instanceof ConfigObject)) {
      throw error(key, "must be a block, like " + key + " { " + example + " }");
    }
    return section(key);
  }

  /** The block under a key, which is empty if it is not given. Ask once for each key. */
  Section section(String key) {
    ConfigValue value = find(key);
    ConfigObject inner =
        value == null
            ? ConfigFactory.empty().root().withOrigin(block.origin())
            : at(key, () -> Values.block(value));
    Section child = child(inner, pathOf(key));
    resolve(key, child.resolved);
    return child;
  }

  /**
   * A list of blocks.
   *
   * @param fallback the default in HOCON, such as {@code "[{ units = 16 }]"} or {@code "[]"}
   */
  List<Section> sections(String key, String fallback) {
    ConfigValue given = find(key);
    ConfigValue value =
        given != null ? given : ConfigFactory.parseString("list = " + fallback).getValue("list");
    if (!(value instanceof ConfigList)) {
      throw error(key, "must be a list of blocks, like [{ ... }, { ... }]; set the whole list");
    }
    slips.droppedDefault(value, fallback).ifPresent(slip -> warn(key, slip));
    List<Section> items = new ArrayList<>();
    for (ConfigObject item : at(key, () -> Values.list(value, Values::block))) {
      items.add(child(item, pathOf(key) + "[" + (items.size() + 1) + "]"));
    }
    resolve(key, items.stream().map(item -> item.resolved).toList());
    return items;
  }

  /** The keys that the user chose, in the order of their lines. */
  List<String> keys() {
    Comparator<String> byLine =
        Comparator.comparingInt(key -> Objects.requireNonNull(given(key)).origin().lineNumber());
    return block.keySet().stream()
        .filter(key -> given(key) != null)
        .sorted()
        .sorted(byLine)
        .toList();
  }

  /** The keys that the user chose, checked for use as the names of folders. */
  List<String> names() {
    List<String> names = keys();
    for (String name : names) {
      at(name, () -> Names.check(name, names));
    }
    return names;
  }

  /** Whether the key comes from the command line. */
  boolean isOverride(String key) {
    ConfigValue value = find(key);
    return value != null && Places.isOverride(value.origin());
  }

  /** A path as it would be typed where the command runs: one in a file is relative to that file. */
  String path(String key) {
    ConfigValue value = Objects.requireNonNull(find(key));
    return at(
        key,
        () -> {
          String name = Values.text(value);
          return isOverride(key)
              ? new UserFile(name).name()
              : new UserFile(Places.file(value.origin())).sibling(name).name();
        });
  }

  /** Runs a step, and gives the key's file, line and path to any fault that it finds. */
  <T> T at(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (PlacedException e) {
      throw e;
    } catch (InputException e) {
      throw error(key, String.valueOf(e.getMessage()));
    }
  }

  /** A fault in a key, as "file:line: path: problem". */
  InputException error(String key, String problem) {
    return new PlacedException(placed(key, problem));
  }

  /** Notes that a key is valid, but may not mean what its writer thinks. */
  void warn(String key, String doubt) {
    warnings.add(placed(key, doubt));
  }

  /** Warns where a list was given by {@code +=}, as if that added to its default. */
  void warnOfDroppedDefault(String key, Object fallback) {
    ConfigValue value = given(key);
    if (value != null && fallback instanceof List<?>) {
      slips.droppedDefault(value, ResolvedBlock.json(fallback)).ifPresent(slip -> warn(key, slip));
    }
  }

  /** The warnings here and below, as "file:line: path: doubt". */
  List<String> warnings() {
    return withDescendants().stream().flatMap(section -> section.warnings.stream()).toList();
  }

  /** Refuses any key, here or below, that no reader has asked for. */
  void refuseUnknownKeys() {
    List<String> everywhere = knownPaths();
    for (Section section : withDescendants()) {
      for (String key : section.keys()) {
        if (!section.known.contains(key)) {
          List<String> paths = new ArrayList<>(section.knownPaths());
          paths.addAll(everywhere);
          String advice = Spelling.adviceForKey(key, section.pathOf(""), section.known, paths);
          throw section.error(key, "unknown key; " + advice);
        }
      }
    }
  }

  ResolvedKeys resolvedKeys() {
    return new ResolvedKeys(resolved.flatten());
  }

  private <T> T converted(
      String key, ConfigValue value, Object fallback, Function<ConfigValue, T> convert) {
    T result = at(key, () -> convert.apply(value));
    Slips.thousandsMark(value, result).ifPresent(slip -> warn(key, slip));
    warnOfDroppedDefault(key, fallback);
    return result;
  }

  private String placed(String key, String text) {
    ConfigValue value = block.get(key);
    String place = Places.describe(value == null ? block.origin() : value.origin());
    return place + ": " + pathOf(key) + ": " + text;
  }

  private List<Section> withDescendants() {
    List<Section> all = new ArrayList<>(List.of(this));
    children.forEach(child -> all.addAll(child.withDescendants()));
    return all;
  }

  private List<String> knownPaths() {
    return withDescendants().stream()
        .flatMap(section -> section.known.stream().map(section::pathOf))
        .toList();
  }

  private @Nullable ConfigValue find(String key) {
    known.add(key);
    return given(key);
  }

  private @Nullable ConfigValue given(String key) {
    ConfigValue value = block.get(key);
    return value == null || value.valueType() == ConfigValueType.NULL ? null : value;
  }

  private Section child(ConfigObject inner, String innerPath) {
    Section child = new Section(inner, innerPath, slips);
    children.add(child);
    return child;
  }

  private String pathOf(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A fault that already names its place. */
  private static final class PlacedException extends InputException {
    private static final long serialVersionUID = 1L;

    PlacedException(String message) {
      super(message);
    }
  }
}
