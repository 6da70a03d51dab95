package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Formulas of an agent and its partner, compiled together so that they share what they can. */
public final class AgentFormulas implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Shape shape;
  private final Program program;

  /** Those whose values must be finite, in the order of the program's results. */
  private final List<Formula> checked;

  AgentFormulas(Shape shape, Program program, List<Formula> checked) {
    this.shape = shape;
    this.program = program;
    this.checked = List.copyOf(checked);
  }

  /**
   * Throws {@link FormulaException} for a fault in a text, and for a constant that is not finite.
   */
  public static AgentFormulas compile(
      Shape shape, Map<String, Double> parameters, List<Formula> formulas) {
    ProgramBuilder builder = new ProgramBuilder();
    Scope scope = PairVariables.scope(shape, 0, parameters, builder);
    List<Integer> results =
        formulas.stream().map(formula -> Parser.parseFinite(formula, scope, builder)).toList();
    return new AgentFormulas(shape, builder.build(results), formulas);
  }

  /** The count of formulas. */
  public int size() {
    return program.results().size();
  }

  /** Whether every formula is this constant, as each of none is. */
  public boolean areAll(double constant) {
    return IntStream.range(0, size()).allMatch(index -> is(index, constant));
  }

  /** Whether one formula is this constant, under the parameters that it was compiled with. */
  public boolean is(int index, double constant) {
    return step(index).isFixed() && step(index).number() == constant;
  }

  public boolean seesPartner() {
    return program.reads(PairVariables::needsPartner);
  }

  public boolean seesTime() {
    return program.reads(input -> input == PairVariables.TIME);
  }

  public boolean seesTraits() {
    return program.reads(
        input -> input != PairVariables.TIME && !PairVariables.isState(input, shape));
  }

  public Evaluator newEvaluator() {
    return new Evaluator(program, new Jumps());
  }

  /** An evaluator whose comparisons of the state join some jumps, and are smoothed as they say. */
  public Evaluator newEvaluator(Jumps jumps) {
    return new Evaluator(SoftLogic.of(program, shape), jumps);
  }

  private Program.Step step(int index) {
    return program.steps().get(program.results().get(index));
  }

  /** The formulas with their scratch space, for use by one thread. */
  public final class Evaluator {
    private final Program evaluated;
    private final ColumnMachine machine;
    private @Nullable ReverseMachine reverse;

    private Evaluator(Program evaluated, Jumps jumps) {
      this.evaluated = evaluated;
      machine = new ColumnMachine(evaluated, jumps);
    }

    /** Gives some parameters other values. The rest have those that they were compiled with. */
    public void setParameters(Map<String, Double> values) {
      machine.setParameters(values);
    }

    /** Evaluates for the first agent of each pair, and refuses a value that is not finite. */
    public void evaluate(PairBatch pairs) {
      machine.run(pairs);
      for (int index = 0; index < checked.size(); index++) {
        if (!(step(index).isFixed() && Double.isFinite(machine.result(index)[0]))) {
          checked.get(index).requireFinite(machine.result(index), pairs.a, pairs.b, pairs);
        }
      }
    }

    /** One formula's values. This may be a column of the batch itself, and must not be changed. */
    public double[] column(int index) {
      return machine.result(index);
    }

    /** After {@link #evaluate}, adds the gradient of Σ byColumn·column to a batch of gradients. */
    public void pullBack(double[][] byColumn, PairBatch pairs, PairBatch gradient) {
      if (reverse == null) {
        reverse = new ReverseMachine(evaluated, shape, machine);
      }
      reverse.pullBack(byColumn, pairs, gradient);
    }
  }
}
