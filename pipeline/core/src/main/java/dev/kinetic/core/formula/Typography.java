package dev.kinetic.core.formula;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** What the signs in text pasted from a paper stand for. Internal to Kinetic. */
public final class Typography {
  static final Pattern SUPERSCRIPT = Pattern.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+");

  /** The minus sign, the hyphens, the figure dash, and the en and em dashes. */
  private static final String DASHES = "−‐‑‒–—";

  private static final String PRODUCTS = "·×⋅∗";

  /** From α to ω, with the final sigma. */
  private static final List<String> GREEK =
      List.of(
          ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
                  + " sigma sigma tau upsilon phi chi psi omega")
              .split(" "));

  private Typography() {}

  /** The text with a hyphen-minus for every kind of dash. */
  public static String plainMinus(String text) {
    String plain = text;
    for (int i = 0; i < DASHES.length(); i++) {
      plain = plain.replace(DASHES.charAt(i), '-');
    }
    return plain;
  }

  /** A name with its Greek letters spelled out: β is beta, ϕ₁ is phi1 and Ω is Omega. */
  public static String spelledOut(String name) {
    StringBuilder plain = new StringBuilder();
    for (char letter : Normalizer.normalize(name, Normalizer.Form.NFKC).toCharArray()) {
      if (letter >= 'α' && letter <= 'ω') {
        plain.append(GREEK.get(letter - 'α'));
      } else if (letter >= 'Α' && letter <= 'Ω') {
        String small = GREEK.get(letter - 'Α');
        plain.append(Character.toUpperCase(small.charAt(0))).append(small.substring(1));
      } else {
        plain.append(letter);
      }
    }
    return plain.toString();
  }

  /** Replaces one character by one, so that a message's column holds for the text as typed. */
  static String plainCharacters(String formula) {
    char[] plain = plainMinus(formula).replace('÷', '/').toCharArray();
    for (int i = 0; i < plain.length; i++) {
      if (PRODUCTS.indexOf(plain[i]) >= 0) {
        plain[i] = '*';
      } else if (plain[i] >= '₀' && plain[i] <= '₉') {
        plain[i] = (char) ('0' + plain[i] - '₀');
      }
    }
    return new String(plain);
  }

  /** The tokens for which one stands. */
  static List<String> plainTokens(String token) {
    if (SUPERSCRIPT.matcher(token).matches()) {
      String digits = Normalizer.normalize(token.replaceAll("[⁺⁻]", ""), Normalizer.Form.NFKC);
      return token.startsWith("⁻") ? List.of("^", "-", digits) : List.of("^", digits);
    }
    return List.of(
        switch (token) {
          case "≤", "⩽" -> "<=";
          case "≥", "⩾" -> ">=";
          case "≠" -> "!=";
          default -> token;
        });
  }
}
