package dev.kinetic.core.problem;

import dev.kinetic.core.formula.Language;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The rules for the names of formulas, and of traits and observables, which become columns. */
final class ColumnNames {
  private static final Pattern PLAIN = Pattern.compile("\\p{L}[\\p{L}0-9_]{0,63}");

  private static final Rule TRAITS =
      new Rule(
          "model.traits",
          16,
          Pattern.compile(
              "[rte]|pi|speed|[xv]\\d+|.*_other|and|or|not|(?i:[xv]\\d+|id|step|time|agent|dt)"),
          "a variable of formulas or a column of agents");

  private static final Rule OBSERVABLES =
      new Rule(
          "observables",
          32,
          Pattern.compile(
              "(?i)step|time|mean\\d+|variance|(running_)?cost|outside_count|controlled_share|controller"),
          "a column of stats");

  private static final Rule FORMULAS =
      new Rule(
          Language.NAMED,
          256,
          Pattern.compile("[rt]|speed|[xv]\\d*|.*_other|and|or|not"),
          "a variable of formulas");

  private record Rule(String block, int most, Pattern taken, String takenBy) {}

  private ColumnNames() {}

  static List<String> ofTraits(JsonKeys keys) {
    return check(keys, TRAITS);
  }

  static List<String> ofObservables(JsonKeys keys) {
    return check(keys, OBSERVABLES);
  }

  static List<String> ofFormulas(JsonKeys keys) {
    return check(keys, FORMULAS);
  }

  private static List<String> check(JsonKeys keys, Rule rule) {
    List<String> names = keys.namesIn(rule.block);
    if (names.size() > rule.most) {
      throw new KeyException(
          rule.block, "has " + names.size() + " names, but the limit is " + rule.most);
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      String key = rule.block + "." + name;
      if (!PLAIN.matcher(name).matches()) {
        throw new KeyException(
            key, "a name is up to 64 letters, digits and _, and starts with a letter");
      }
      if (rule.taken.matcher(name).matches()) {
        throw new KeyException(key, "has the name of " + rule.takenBy + "; rename it");
      }
      if (!rule.equals(FORMULAS) && !seen.add(name.toLowerCase(Locale.ROOT))) {
        throw new KeyException(
            key, "differs from another name only in letter case, which Spark ignores");
      }
    }
    return names;
  }
}
