package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** What stands inside each of some terms. Values that are not finite pass. */
  static AgentFormulas inside(Shape shape, List<PopulationTerm> terms) {
    ProgramBuilder builder = new ProgramBuilder();
    List<Integer> results =
        terms.stream().map(term -> builder.include(term.program).get(0)).toList();
    return new AgentFormulas(shape, builder.build(results), List.of());
  }

  /**
   * The same formulas for pairs within a range, with its edge as a jump. Smoothed, they fade out on
   * the inside of it, since they may make no sense beyond.
   */
  public AgentFormulas fadingAt(double range) {
    if (Double.isInfinite(range)) {
      return this;
    }
    ProgramBuilder builder = new ProgramBuilder();
    int near =
        builder.apply(Operation.LESS, PairVariables.distance(builder), builder.constant(range));
    int signed =
        builder.apply(
            Operation.SUBTRACT, builder.apply(Operation.ADD, near, near), builder.constant(1));
    int fade = builder.apply(Operation.MAX, signed, builder.constant(0));
    List<Integer> results =
        builder.include(program).stream()
            .map(value -> builder.apply(Operation.MULTIPLY, fade, value))
            .toList();
    return new AgentFormulas(shape, builder.build(results), checked);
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

  /** Whether they need the partner of a meeting, which population terms do not. */
  public boolean seesPartner() {
    return program.seesPartner();
  }

  public boolean seesTime() {
    return withTerms().anyMatch(part -> part.reads(input -> input == PairVariables.TIME));
  }

  public boolean seesTraits() {
    return withTerms()
        .anyMatch(
            part ->
                part.reads(
                    input -> input != PairVariables.TIME && !PairVariables.isState(input, shape)));
  }

  /** Whether they need a column of an agent's row, on side 0, or of its partner's, on side 1. */
  public boolean reads(int side, int column) {
    return program.reads(input -> PairVariables.needs(input, shape, side, column));
  }

  /** The terms that a batch must hold for these formulas. */
  public PopulationTerms populationTerms() {
    return PopulationTerms.of(shape, program);
  }

  /** The names of the parameters on which the values depend. */
  public SortedSet<String> parameters() {
    return withTerms()
        .flatMap(part -> part.steps().stream())
        .filter(step -> step.operation() == Operation.PARAMETER)
        .map(Program.Step::name)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public Evaluator newEvaluator() {
    return new Evaluator(program, new Jumps());
  }

  /** An evaluator whose comparisons of the state join some jumps, and are smoothed as they say. */
  public Evaluator newEvaluator(@Nullable Jumps jumps) {
    return jumps == null ? newEvaluator() : new Evaluator(SoftLogic.of(program, shape), jumps);
  }

  private Stream<Program> withTerms() {
    return Stream.concat(
        Stream.of(program),
        PopulationTerms.withInner(program.terms()).stream().map(term -> term.program));
  }

  private Program.Step step(int index) {
    return program.steps().get(program.results().get(index));
  }

  /** The formulas with their scratch space, for use by one thread. */
  public final class Evaluator {
    /** The values of the last evaluation, by formula. */
    public final double[][] columns = new double[size()][];

    private final Program evaluated;
    private final ColumnMachine machine;
    private @Nullable ReverseMachine reverse;

    private Evaluator(Program evaluated, Jumps jumps) {
      this.evaluated = evaluated;
      machine = new ColumnMachine(evaluated, jumps);
    }

    /**
     * Gives each formula's values for the first agent of each pair, and refuses one that is not
     * finite. A column may be the batch's own, and must not be changed.
     */
    public double[][] evaluate(PairBatch pairs) {
      return evaluate(pairs, 0);
    }

    /** The same for the first agents, on side 0, or for their partners, on side 1. */
    public double[][] evaluate(PairBatch pairs, int side) {
      machine.run(pairs, side);
      for (int index = 0; index < columns.length; index++) {
        columns[index] = machine.result(index);
      }
      for (int index = 0; index < checked.size(); index++) {
        if (!(step(index).isFixed() && Double.isFinite(columns[index][0]))) {
          checked.get(index).requireFinite(columns[index], pairs, side, program);
        }
      }
      return columns;
    }

    /**
     * After {@link #evaluate(PairBatch)}, adds the gradient of Σ byColumn·column to a batch of
     * gradients.
     */
    public void pullBack(double[][] byColumn, PairBatch pairs, PairBatch gradient) {
      if (reverse == null) {
        reverse = new ReverseMachine(evaluated, shape, machine);
      }
      reverse.pullBack(byColumn, pairs, gradient);
    }
  }
}
