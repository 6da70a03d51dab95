package dev.kinetic.core.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A formula's numbers, names and signs, with the place up to which they have been read. */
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
  private final List<Token> tokens = new ArrayList<>();

  /** The index of the next token. A reader may jump to any that it has seen. */
  int next;

  private record Token(String text, int start) {}

  Tokens(String formula, String text) {
    this.formula = formula;
    this.text = text;
    if (text.length() > Formulas.MAX_LENGTH) {
      throw errorAt(
          Formulas.MAX_LENGTH,
          "it has " + text.length() + " characters, but the limit is " + Formulas.MAX_LENGTH);
    }
    boolean afterSuperscript = false;
    for (Matcher found = TOKEN.matcher(Typography.plainCharacters(text)); found.find(); ) {
      if (afterSuperscript
          && List.of("^", "**").contains(Typography.plainTokens(found.group(1)).get(0))) {
        throw errorAt(found.start(1), "a power of a superscript needs brackets, as in (r²)^3");
      }
      afterSuperscript = Typography.SUPERSCRIPT.matcher(found.group(1)).matches();
      // One typographic sign may stand for several tokens, as ² does for ^ and 2.
      for (String plain : Typography.plainTokens(found.group(1))) {
        tokens.add(new Token(plain, found.start(1)));
      }
    }
  }

  /** The next token, which is empty at the end. */
  String peek() {
    return tokens.get(next).text;
  }

  int position() {
    return tokens.get(next).start;
  }

  boolean atNumber() {
    return NUMBER.matcher(peek()).matches();
  }

  boolean atName() {
    return NAME.matcher(peek()).matches();
  }

  String take() {
    String taken = peek();
    next = Math.min(next + 1, tokens.size() - 1);
    return taken;
  }

  /** Takes the next token if it is the given one. */
  boolean accept(String token) {
    boolean matches = peek().equals(token);
    if (matches) {
      take();
    }
    return matches;
  }

  /** An error at the next token, which is not what the grammar wants there. */
  FormulaException expected(String wanted) {
    String found = peek().isEmpty() ? "the formula ends" : "found '" + peek() + "'";
    return errorAt(position(), "expected " + wanted + ", but " + found);
  }

  FormulaException errorAt(int index, String problem) {
    return new FormulaException(formula, text, index, problem);
  }
}
