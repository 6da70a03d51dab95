package dev.kinetic.core.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.model.Shape;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulasTest {
  private static final Map<String, Double> PARAMETERS = Map.of("beta", 0.5, "γ", 3.0);

  /**
   * x = (2, 1), x* = (5, 5), v = (0, −3) and v* = (6, 8): so r = 5, and the speeds are 3 and 10.
   */
  private static final double[] STATE = {2, 1, 5, 5, 0, -3, 6, 8};

  /** Each is evaluated at x1 = 2, both on single values and by columns. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + x1 * 3 - 4 / x1                           ; 5
          8 / x1 / x1 - 1 - 1                           ; 0
          -x1^2                                         ; -4
          x1^3^x1                                       ; 512
          x1**-2 + +x1^0                                ; 1.25
          (-x1)^3 + (x1 * 8)^0.75 + pow(x1, x1)         ; 4
          x1^10 * 32^(x1 / 10)                          ; 2048
          1.5e1 + .5 + 2. + 1E-1                        ; 17.6
          γ·x1 − beta                                   ; 5.5
          (x1 < 2) + 2 * (x1 <= 2) + 4 * (x1 == 2)      ; 6
          (x1 > 1) + 2 * (x1 >= 3) + 4 * (x1 != 2)      ; 1
          x1 < 1 ? 10 : x1 < 3 ? 20 : 30                ; 20
          if(x1 > 0, 7, 1 / (x1 - 2))                   ; 7
          x1 > 5 && sqrt(-x1) > 0                       ; 0
          x1 || sqrt(-x1) && 0                          ; 1
          not x1 > 3 and (!x1 or x1)                    ; 1
          min(x1, 3, 1) + max(x1, -1)                   ; 3
          abs(1 - x1) + sign(-x1) + mod(-7, x1)         ; 1
          floor(x1 / 3) + 2 * ceil(x1 / 3) + round(x1 / 3) ; 3
          sqrt(8 * x1) + cbrt(4 * x1) + hypot(3, 2 * x1); 11
          log(exp(x1)) + ln(e) + log1p(expm1(x1))       ; 5
          log10(50 * x1) + log2(4 * x1)                 ; 5
          sin(pi / 3 / x1) + cos(pi * x1) + tan(pi / 2 / x1) ; 2.5
          (asin(1 / x1) + acos(1 / x1) + atan(x1 / 2)) / pi ; 0.75
          atan2(x1, 0) / pi                             ; 0.5
          sinh(log(x1)) + 2 * cosh(log(x1)) + tanh(log(x1)) ; 3.85
          """)
  void computes(String text, double expected) {
    assertThat(Formulas.function("f", text, PARAMETERS).applyAsDouble(2))
        .isCloseTo(expected, within(1e-12));
    assertThat(freeze(text, STATE).coefficientsA.alignment[0]).isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "r, 5, 5, true",
    "r^2 + r^3, 150, 150, true",
    "speed, 3, 10, false",
    "speed_other^2, 100, 9, false",
    "speed * speed_other, 30, 30, true",
    "x2 + 10 * v1_other, 61, 5, false",
    "v2 - v2_other, -11, 11, false",
    "(v2 - v2_other)^2 + abs(x1_other - x1), 124, 124, true",
  })
  void eachAgentSeesItselfAndItsPartner(String text, double a, double b, boolean symmetric) {
    PairBatch pair = freeze(text, STATE);
    assertThat(pair.coefficientsA.alignment[0]).isEqualTo(a);
    assertThat(pair.coefficientsB.alignment[0]).isEqualTo(b);
    assertThat(model(text).interaction().terms().symmetric()).isEqualTo(symmetric);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                        | 1  | the formula ends
          1 +                       | 4  | the formula ends
          1 / (1 + r^2              | 13 | ')' to close the '(' of column 5
          1 + r)                    | 6  | expected an operator, but found ')'
          1 + * r                   | 5  | found '*'
          2r                        | 2  | such as * to multiply
          beta(1 + r)               | 1  | write * to multiply
          0,5                       | 2  | found ','
          1 + bta                   | 5  | unknown name 'bta'; the formula sees r, speed, x1 to x2
          x3                        | 1  | unknown name 'x3'
          exp r                     | 1  | exp is a function
          1 + erf(r)                | 5  | no function 'erf'
          pow(r)                    | 1  | pow takes 2 arguments, not 1
          0 < r < 1                 | 7  | do not chain
          r = 1                     | 3  | == to compare
          r < 1 ? 1                 | 10 | expected ':'
          1e999                     | 1  | too large
          r # note                  | 3  | found '#'
          java.lang.System.exit(1)  | 1  | unknown name 'java'
          r.getClass()              | 2  | found '.'
          """)
  void anErrorPointsAtItsColumn(String text, int column, String message) {
    assertThatThrownBy(() -> model(text))
        .hasMessageStartingWith("the formula alignment, column " + column + ": ")
        .hasMessageContaining(message)
        .hasMessageEndingWith("\n  " + text + "\n  " + " ".repeat(column - 1) + "^")
        .isInstanceOfSatisfying(
            FormulaException.class,
            fault -> {
              assertThat(fault.formula()).isEqualTo("alignment");
              assertThat(fault.column()).isEqualTo(column);
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "-", "!", "r^", "abs(", "r?r:"})
  void nestingIsLimited(String opening) {
    assertThatThrownBy(() -> model(opening.repeat(900) + "r"))
        .hasMessageContaining("nests deeper than the limit of 64");
  }

  @Test
  void theLimitsThemselvesAreAllowed() {
    String deepest = "(".repeat(Formulas.MAX_NESTING) + "r" + ")".repeat(Formulas.MAX_NESTING);
    String longest = "r+".repeat(1999) + "r ";
    assertThat(freeze(deepest, STATE).coefficientsA.alignment[0]).isEqualTo(5);
    assertThat(freeze(longest, STATE).coefficientsA.alignment[0]).isEqualTo(10_000);
    assertThatThrownBy(() -> model(longest + " "))
        .hasMessageContaining("it has 4001 characters, but the limit is 4000");
  }

  @Test
  void anyTextEitherComputesTheSameBothWaysOrIsRefused() {
    List<String> pieces =
        List.of(
            "x1", "x1", "2", "0.5", "+", "-", "*", "/", "^", "(", ")", "<", "abs(", "?", ":", "\n",
            "😀");
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < 5000; trial++) {
      String text =
          String.join(
              " ", random.ints(1 + trial % 6, 0, pieces.size()).mapToObj(pieces::get).toList());
      double plain;
      try {
        plain = Formulas.function("f", text, Map.of()).applyAsDouble(2);
      } catch (FormulaException fault) {
        assertThat(fault.column()).isBetween(1, text.length() + 1);
        continue;
      }
      if (Double.isFinite(plain)) {
        assertThat(freeze(text, new double[] {2, 0, 2, 0, 0, 0, 0, 0}).coefficientsA.alignment[0])
            .isCloseTo(plain, within(1e-13));
        accepted++;
      }
    }
    assertThat(accepted).isGreaterThan(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 / (r - 5)              | Infinity | r = 5.0, x1 = 2.0, x2 = 1.0, v1 = 0.0
          sqrt(3 - x1)             | NaN      | r = 5.0, x1 = 5.0, x2 = 5.0, v1 = 6.0
          log(v2) < 1 ? 1 : 0      | NaN      | r = 5.0, x1 = 2.0
          1 / 0                    | Infinity | r = 5.0
          """)
  void aValueThatIsNotFiniteNamesTheFormulaAndTheState(String text, String value, String state) {
    assertThatThrownBy(() -> freeze(text, STATE))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(
            "the formula alignment = \"%s\" is %s, which is not finite, at %s", text, value, state);
  }

  @Test
  void aStateThatHasBlownUpIsNotBlamedOnTheFormula() {
    assertThatThrownBy(() -> freeze("speed^2", new double[] {0, 0, 0, 0, 1e200, 0, 0, 0}))
        .hasMessageEndingWith("dt is probably too large");
    double[] lost = {Double.NaN, 0, 0, 0, 0, 0, 0, 0};
    assertThat(freeze("r", lost).coefficientsA.alignment[0]).isNaN();
  }

  @Test
  void badNamesAreRefused() {
    Shape shape = new Shape(1, 1);
    Cost cost = Cost.consensus(1);
    assertThatThrownBy(() -> Formulas.model(shape, cost, Map.of("self", "speed"), Map.of()))
        .hasMessageContaining("first order has no velocity or speed");
    assertThatThrownBy(() -> Formulas.model(shape, cost, Map.of("drag", "1"), Map.of()))
        .hasMessageContaining("no formula 'drag'");
    assertThatThrownBy(() -> Formulas.model(shape, cost, Map.of(), Map.of("r", 1.0)))
        .hasMessageContaining("the parameter r has the name of a variable");
    assertThatThrownBy(() -> Formulas.model(shape, cost, Map.of(), Map.of("a-b", 1.0)))
        .hasMessageContaining("cannot name the parameter 'a-b'");
  }

  private static IsotropicModel model(String alignment) {
    return Formulas.model(
        new Shape(2, 2), Cost.consensus(1), Map.of("alignment", alignment), PARAMETERS);
  }

  private static PairBatch freeze(String alignment, double[] state) {
    IsotropicModel model = model(alignment);
    PairBatch pair = new PairBatch(model.shape());
    pair.size = 1;
    PairStates.put(state, pair, 0);
    model.newDynamics().freeze(pair);
    return pair;
  }
}
