package dev.kinetic.jobs.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import java.io.File;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Parses one scenario's files. An include names a file, relative to the one that holds it. */
final class Sources {
  static final int MAX_BYTES = 1 << 20;
  static final int MAX_FILES = 64;
  static final int MAX_JOINS = 12;

  /** A value made of two substitutions doubles a size, and a chain of them fills any memory. */
  private static final Pattern JOIN = Pattern.compile("\\$\\{[^}\\n$]*}(?=[^,\\n$]*\\$\\{)");

  /** A line whose first list is made by +=. */
  private static final Pattern APPEND = Pattern.compile("^[^\\[#]*\\+=");

  private final Set<String> appends = new HashSet<>();
  private final List<UserFile> files = new ArrayList<>();
  private final Deque<String> open = new ArrayDeque<>();
  private long characters;
  private long joins;

  Config parse(UserFile file) {
    return parse(file, read(file));
  }

  List<UserFile> files() {
    return files.stream().distinct().toList();
  }

  /** The lines that add to a list with {@code +=}, each as "file:line". */
  Set<String> appends() {
    return Set.copyOf(appends);
  }

  /** Parses text that may include nothing. */
  static Config parseAlone(String origin, String text) {
    return parseText(
        origin,
        text,
        name -> {
          throw new InputException(origin + ": only a scenario's file can include another");
        });
  }

  private Config parse(UserFile file, String text) {
    open.push(file.absoluteName());
    try {
      return parseText(file.name(), text, name -> include(file, text, name));
    } catch (ConfigException e) {
      throw Syntax.explain(e, file.name(), text);
    } finally {
      open.pop();
    }
  }

  private ConfigObject include(UserFile parent, String parentText, String name) {
    UserFile file;
    String text;
    try {
      if (UserFile.hasScheme(name) || name.startsWith(Includer.CLASS_PATH)) {
        throw new InputException(name + " is not a file's path, and only files can be included");
      }
      file = parent.sibling(name.matches("(?s).*\\.[^./]+") ? name : name + ".conf");
      if (open.contains(file.absoluteName())) {
        throw new InputException(file.name() + " includes itself");
      }
      text = read(file);
    } catch (InputException e) {
      String place = parent.name() + lineOfInclude(parentText, name);
      throw new InputException(place + ": include: " + e.getMessage(), e);
    }
    return parse(file, text).root();
  }

  private String read(UserFile file) {
    String text = file.readText(MAX_BYTES);
    files.add(file);
    characters += text.length();
    if (files.size() > MAX_FILES || characters > MAX_BYTES) {
      throw new InputException(
          "a scenario is at most " + MAX_FILES + " files and " + MAX_BYTES + " bytes in all");
    }
    joins += JOIN.matcher(text).results().count();
    if (joins > MAX_JOINS) {
      throw new InputException(
          file.name() + ": a scenario may join two substitutions at most " + MAX_JOINS + " times");
    }
    List<String> lines = text.lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      if (APPEND.matcher(lines.get(line)).find()) {
        appends.add(file.name() + ":" + (line + 1));
      }
    }
    // Word processors curl quotation marks, which HOCON would take for letters.
    return text.replaceAll("[“„]([^\"“”\\n]*)[”“]", "\"$1\"");
  }

  private static String lineOfInclude(String text, String name) {
    String quoted = name.replace(Includer.CLASS_PATH, "");
    List<String> lines = text.lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      if (lines.get(line).contains("include") && lines.get(line).contains(quoted)) {
        return ":" + (line + 1);
      }
    }
    return "";
  }

  private static Config parseText(
      String origin, String text, Function<String, ConfigObject> include) {
    ConfigParseOptions options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(origin)
            .setIncluder(new Includer(include));
    try {
      return ConfigFactory.parseString(text, options);
    } catch (StackOverflowError e) {
      throw new InputException(origin + ": its blocks or lists are nested too deeply");
    }
  }

  /** Takes every kind of include away from the library, which would fetch a URL. */
  private record Includer(Function<String, ConfigObject> read)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    static final String CLASS_PATH = "classpath:";

    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      return read.apply(what);
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return read.apply(what.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      return read.apply(what.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      return read.apply(CLASS_PATH + what);
    }
  }
}
