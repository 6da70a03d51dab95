package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigException;
import dev.kinetic.core.InputException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Explains what the parser refuses. Its own words seldom name the mistake that was made. */
final class Syntax {
  private static final int LONGEST_LINE = 100;

  /** A mistake that shows in one line, once its quoted text and its comment are taken out. */
  private record Mistake(Pattern sign, String advice) {
    Mistake(String sign, String advice) {
      this(Pattern.compile(sign), advice);
    }
  }

  private static final List<Mistake> MISTAKES =
      List.of(
          new Mistake(
              "[=:]\\s*-?\\d+,\\d+\\s*(,|}|$)",
              "a comma ends a value; write numbers like 0.05 or 1000000"),
          new Mistake(
              "=[^={}]*([*^?!&\\\\:]|\\+(?!=))",
              "a formula or a path must stand in \"double quotes\""),
          new Mistake(
              "^\\s*([\\w-]+:|\\[[\\w.-]+])\\s*$",
              "this looks like YAML or TOML; a block is written name { key = value }"));

  /** HOCON looks for a missing value on the following lines, and takes the next key for it. */
  private static final Pattern NO_VALUE =
      Pattern.compile(
          "(?<![\\w.-])([\\w.-]++)\\h*+[=:]\\h*+(?:,|\\s*+(?:}|\\z)|\\n\\s*+[\\w.-]++\\h*+\\+?[=:{])");

  private static final Pattern QUOTED_OR_COMMENT = Pattern.compile("(\"[^\"\\n]*+\")|(?:#|//).*");

  private Syntax() {}

  /** A fault in a file's text, as "file:line: problem". */
  static InputException explain(ConfigException fault, String file, String text) {
    List<String> lines = text.lines().toList();
    int noticed = fault.origin() == null ? 0 : fault.origin().lineNumber();
    // The parser may notice a mistake only on the line after it.
    for (int line = Math.max(1, noticed - 1); line <= Math.min(noticed, lines.size()); line++) {
      String whole = lines.get(line - 1).strip();
      String shown = whole.substring(0, Math.min(whole.length(), LONGEST_LINE));
      String bare = shown.replaceAll("\"[^\"]*\"?", "").replaceFirst("(#|(?<!:)//).*", "");
      for (Mistake mistake : MISTAKES) {
        if (mistake.sign.matcher(bare).find()) {
          return new InputException(file + ":" + line + ": " + mistake.advice + "\n  " + shown);
        }
      }
    }
    return keyWithoutValue(file, text, noticed).orElseGet(() -> explain(fault));
  }

  private static Optional<InputException> keyWithoutValue(String file, String text, int noticed) {
    // Quoted text is a value, whatever signs it holds, and a comment is no key.
    String bare = QUOTED_OR_COMMENT.matcher(text).replaceAll(m -> m.group(1) == null ? "" : "()");
    Matcher key = NO_VALUE.matcher(bare);
    if (!key.find()) {
      return Optional.empty();
    }
    long line = bare.substring(0, key.end(1)).lines().count();
    String problem = ": " + key.group(1) + ": the key has no value; give one, or delete the key";
    return line <= noticed
        ? Optional.of(new InputException(file + ":" + line + problem))
        : Optional.empty();
  }

  static InputException explain(ConfigException fault) {
    String place = fault.origin() == null ? "the scenario" : Places.describe(fault.origin());
    return new InputException(place + ": " + problem(fault), fault);
  }

  /** The parser's message, without its place and its advice to switch to Java properties. */
  static String problem(ConfigException fault) {
    String message = String.valueOf(fault.getMessage());
    String place = fault.origin() == null ? "" : fault.origin().description() + ": ";
    if (message.startsWith(place)) {
      message = message.substring(place.length());
    }
    if (message.matches("(?s).*(close paren|close brace|ended with ]).*end of file.*")) {
      return "it ends before a { or a [ is closed";
    }
    return message.replaceFirst("(?s) \\(if you (intended|want) .*", "").replace("\n", " ");
  }
}
