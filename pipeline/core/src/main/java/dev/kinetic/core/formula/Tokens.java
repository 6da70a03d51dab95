package dev.kinetic.core.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a formula's numbers, names and signs one by one, and knows where it is. */
final class Tokens {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}0-9_]*");

  private static final Pattern NUMBER =
      Pattern.compile("(?:[0-9]+\\.?[0-9]*|\\.[0-9]+)(?:[eE][-+]?[0-9]+)?");
  private static final Pattern TOKEN =
      Pattern.compile(
          ("[\\s\\h]*+(" + NUMBER + "|" + NAME + "|" + Typography.SUPERSCRIPT)
              + "|\\*\\*|&&|\\|\\||[<>=!]=|.|\\z)",
          Pattern.DOTALL);

  private final String formula;
  private final String text;
  private final Matcher matcher;
  private final Deque<String> waiting = new ArrayDeque<>();
  private boolean afterSuperscript;
  private String current = "";
  private int start;
  private int next;

  /** A place in the text, to which the reader can jump. */
  record Mark(
      int next, List<String> waiting, boolean afterSuperscript, String current, int start) {}

  Tokens(String formula, String text) {
    this.formula = formula;
    this.text = text;
    if (text.length() > Formulas.MAX_LENGTH) {
      throw errorAt(
          Formulas.MAX_LENGTH,
          "it has " + text.length() + " characters, but the limit is " + Formulas.MAX_LENGTH);
    }
    matcher = TOKEN.matcher(Typography.plainCharacters(text));
    take();
  }

  /** The next token, which is empty at the end. */
  String peek() {
    return current;
  }

  int position() {
    return start;
  }

  Mark mark() {
    return new Mark(next, List.copyOf(waiting), afterSuperscript, current, start);
  }

  void jumpTo(Mark mark) {
    next = mark.next;
    waiting.clear();
    waiting.addAll(mark.waiting);
    afterSuperscript = mark.afterSuperscript;
    current = mark.current;
    start = mark.start;
  }

  boolean atNumber() {
    return NUMBER.matcher(current).matches();
  }

  boolean atName() {
    return NAME.matcher(current).matches();
  }

  String take() {
    String taken = current;
    if (waiting.isEmpty()) {
      scan();
    }
    current = waiting.remove();
    return taken;
  }

  /** One typographic sign may stand for several tokens, as ² does for ^ and 2. */
  private void scan() {
    boolean found = matcher.find(next);
    next = found ? matcher.end() : text.length();
    String token = found ? matcher.group(1) : "";
    start = found ? matcher.start(1) : text.length();
    waiting.addAll(Typography.plainTokens(token));
    if (afterSuperscript && List.of("^", "**").contains(waiting.element())) {
      throw errorAt(start, "a power of a superscript needs brackets, as in (r²)^3");
    }
    afterSuperscript = Typography.SUPERSCRIPT.matcher(token).matches();
  }

  /** Takes the next token if it is the given one. */
  boolean accept(String token) {
    boolean matches = current.equals(token);
    if (matches) {
      take();
    }
    return matches;
  }

  /** An error at the next token, which is not what the grammar wants there. */
  FormulaException expected(String wanted) {
    String found = current.isEmpty() ? "the formula ends" : "found '" + current + "'";
    return errorAt(start, "expected " + wanted + ", but " + found);
  }

  FormulaException errorAt(int index, String problem) {
    return new FormulaException(formula, text, index, problem);
  }
}
