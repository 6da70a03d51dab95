package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;

/** A fault in a formula's text. The message shows the text with a caret under the fault. */
@Stable
public final class FormulaException extends InputException {
  private static final long serialVersionUID = 1L;

  /** How many characters are shown on each side of the fault. */
  private static final int CONTEXT = 50;

  private final String formula;
  private final int column;

  /** Whether the fault is an x or a v where there is no present axis. */
  final boolean lacksAxis;

  FormulaException(String formula, String text, int index, String problem) {
    this(formula, text, index, problem, false);
  }

  FormulaException(String formula, String text, int index, String problem, boolean lacksAxis) {
    super(
        "the formula " + formula + ", column " + (index + 1) + ": " + problem + show(text, index));
    this.formula = formula;
    this.column = index + 1;
    this.lacksAxis = lacksAxis;
  }

  /** The formula's name, such as {@code alignment}. */
  public String formula() {
    return formula;
  }

  /** The place of the fault in the formula's text, counted from 1. */
  public int column() {
    return column;
  }

  /** The message without the formula's name, for one that names its key already. */
  @Internal
  public String withoutName() {
    return String.valueOf(getMessage()).substring(("the formula " + formula + ", ").length());
  }

  private static String show(String text, int index) {
    int start = Math.max(0, index - CONTEXT);
    int end = Math.min(text.length(), index + CONTEXT);
    String before = (start > 0 ? "..." : "") + text.substring(start, index);
    String line = before + text.substring(index, end) + (end < text.length() ? "..." : "");
    return "\n  " + line.replaceAll("\\p{Cc}", " ") + "\n  " + " ".repeat(before.length()) + "^";
  }
}
