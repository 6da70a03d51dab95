package dev.kinetic.core.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.model.Shape;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The axes, named formulas, and how population terms are told apart. */
class LanguageTest {
  private static final Shape PLANE = new Shape(2, 2);
  private static final Language LANGUAGE =
      new Language(
          PLANE,
          Map.of("reach", 0.5, "idle", 1.0),
          Map.of("gap", "x_other - x", "φ", "exp(-r)", "ahead", "sum(gap * v)", "e", "x1"));

  /** At x = (2, 1), x* = (5, 5), v = (0, −3) and v* = (6, 8). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x * v_other            | 12, 8
          gap_other              | -3, -4
          sum(gap²)              | 25
          x * sum(x * sum(v))    | -18, -9
          ahead + 100*ahead_other | -5012
          phi * exp(r) > 0.99    | 1
          e + e_other            | 7
          """)
  void aFormulaWithXOrVStandsForEachAxis(String text, String expected) {
    assertThat(values(LANGUAGE.expand(formulas(text)), 0))
        .containsExactly(Stream.of(expected.split(",")).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void formulasCanBeEvaluatedForThePartner() {
    assertThat(values(LANGUAGE.expand(formulas("gap * speed", "r")), 1))
        .containsExactly(-30, -40, 5);
  }

  @Test
  void aUsersNameWins() {
    Language own =
        new Language(
            new Shape(2, 2, List.of("v")),
            Map.of("x", 7.0, "sum", 2.0, "mean", 3.0, "gap", 4.0),
            Map.of("gap", "1"));
    assertThat(values(own.expand(formulas("x + v + v_other", "sum * mean * gap", "sum(x)")), 0))
        .containsExactly(7, 24, 14);
  }

  @Test
  void termsAreSharedAndThoseOfOneLevelAndRangeTakeOnePass() {
    PopulationTerms force =
        LANGUAGE
            .perAxis(formulas("others(phi * (v_other - v), reach) / others(phi, reach)"))
            .populationTerms();
    PopulationTerms cost =
        LANGUAGE
            .compile(
                formulas(
                    "others(exp(-r), reach) + others(1, 0.5)", "mean(r) + mean(x1 - mean(x1))"))
            .populationTerms();
    assertThat(force.and(cost).passes())
        .map(pass -> (pass.isMean() ? "mean " : pass.range() + " ") + pass.size())
        .containsExactly("mean 1", "0.5 4", "Infinity 1", "mean 2");
  }

  @Test
  void aLawOfMeansAloneIsSymmetric() {
    assertThat(isSymmetric("mean(speed) / (1 + sum(gap^2))")).isTrue();
    assertThat(isSymmetric("1 / others(phi)")).isFalse();
  }

  @Test
  void formulasKnowWhatTheyReadThroughTheirTerms() {
    AgentFormulas formulas = LANGUAGE.compile(formulas("mean(others(t * v1_other, reach))"));
    assertThat(formulas.parameters()).containsExactly("reach");
    assertThat(formulas.seesTime()).isTrue();
    assertThat(formulas.seesPartner()).isFalse();
    assertThatThrownBy(() -> values(formulas, 0)).hasMessageContaining("needs a whole population");
  }

  /** Read naively, these would take 2⁵⁰ and 256²⁰ steps. */
  @Test
  void deepNestingTakesLittleWork() {
    Map<String, String> named = new HashMap<>(Map.of("f0", "x"));
    IntStream.range(0, 50).forEach(k -> named.put("f" + (k + 1), "f" + k + " + f" + k));
    assertThat(values(new Language(PLANE, Map.of(), named).expand(formulas("f50")), 0))
        .containsExactly(0x1p51, 0x1p50);
    Language wide = new Language(new Shape(1, 256), Map.of(), Map.of());
    assertThat(wide.constant(new Formula("f", "sum(".repeat(20) + "1" + ")".repeat(20))))
        .isEqualTo(0x1p160);
    assertThatThrownBy(() -> LANGUAGE.compile(formulas("mean(".repeat(9) + "1" + ")".repeat(9))))
        .hasMessageContaining("mean and others nest deeper than the limit of 8");
  }

  private static boolean isSymmetric(String alignment) {
    return Formulas.model(LANGUAGE, Cost.consensus(1), Map.of("alignment", alignment))
        .interaction()
        .terms()
        .symmetric();
  }

  private static List<Formula> formulas(String... texts) {
    return Stream.of(texts).map(text -> new Formula("f", text)).toList();
  }

  private static double[] values(AgentFormulas formulas, int side) {
    PairBatch pair = new PairBatch(new Shape(2, 2, List.of("v")));
    pair.size = 1;
    PairStates.put(new double[] {2, 1, 5, 5, 0, -3, 6, 8}, pair, 0);
    AgentFormulas.Evaluator evaluator = formulas.newEvaluator();
    evaluator.evaluate(pair, side);
    return IntStream.range(0, formulas.size()).mapToDouble(k -> evaluator.columns[k][0]).toArray();
  }
}
