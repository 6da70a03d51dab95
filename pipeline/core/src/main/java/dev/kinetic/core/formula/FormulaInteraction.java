package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.model.WrittenInteraction;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An interaction given by formulas.
 *
 * @param written the formula of each of {@link Formulas#TERMS}
 * @param program its results are those terms for the first agent, and then for its partner
 */
record FormulaInteraction(List<Formula> written, Language language, Program program, Terms terms)
    implements WrittenInteraction {
  private static final int TERMS = Formulas.TERMS.size();

  static FormulaInteraction compile(Language language, Map<String, String> formulas) {
    List<Formula> written = Formulas.terms(formulas);
    ProgramBuilder builder = new ProgramBuilder();
    Program program = builder.build(parse(language, written, builder));
    // The terms belong to these very values: (x1 - x1_other)^p is symmetric only for an even p.
    ProgramBuilder folded =
        new ProgramBuilder() {
          @Override
          int parameter(String name, double value) {
            return constant(value);
          }
        };
    List<Integer> results = parse(language, written, folded);
    Terms terms =
        new Terms(
            /* self= */ !folded.isZero(results.get(0)),
            /* alignment= */ !folded.isZero(results.get(1)),
            /* attraction= */ !folded.isZero(results.get(2)),
            /* symmetric= */ results.subList(0, TERMS).equals(results.subList(TERMS, 2 * TERMS)));
    return new FormulaInteraction(written, language, program, terms);
  }

  private static List<Integer> parse(
      Language language, List<Formula> written, ProgramBuilder builder) {
    List<Integer> results = new ArrayList<>();
    for (int agent = 0; agent < 2; agent++) {
      Scope scope = Scope.ofPair(language, agent, builder).checkingAllParameters();
      written.forEach(formula -> results.add(Parser.parse(formula, scope, Parser.NO_AXIS)));
    }
    return results;
  }

  @Override
  public Map<String, String> formulas(Shape shape) {
    return written.stream().collect(Collectors.toMap(Formula::name, Formula::text));
  }

  @Override
  public Map<String, Double> parameters() {
    return language.parameters();
  }

  @Override
  public Evaluator newEvaluator() {
    ColumnMachine machine = new ColumnMachine(program, new Jumps());
    boolean[] has = {terms.self(), terms.alignment(), terms.attraction()};
    return pairs -> {
      machine.run(pairs, 0);
      for (int term = 0; term < TERMS; term++) {
        if (has[term]) {
          deliver(machine, term, pairs);
        }
      }
    };
  }

  private void deliver(ColumnMachine machine, int term, PairBatch pairs) {
    double[] a = pairs.coefficientsA.columns[term];
    double[] b = pairs.coefficientsB.columns[term];
    System.arraycopy(machine.result(term), 0, a, 0, pairs.size);
    System.arraycopy(machine.result(TERMS + term), 0, b, 0, pairs.size);
    written.get(term).requireFinite(a, pairs, 0, program);
    if (!terms.symmetric()) {
      written.get(term).requireFinite(b, pairs, 1, program);
    }
  }
}
