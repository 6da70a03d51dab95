package dev.kinetic.core.formula;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One {@code mean(f)} or {@code others(f, range)}. Two that compute the same are equal, wherever
 * they were written.
 */
final class PopulationTerm implements Serializable {
  private static final long serialVersionUID = 1L;

  final boolean isMean;

  /** Its results are f, and then the range if there is one. */
  final Program program;

  /** As the user wrote it, for errors. */
  final String text;

  /** One more than the highest level among the terms that f reads. */
  final int level;

  /** Not stored, since the hash of an enum differs between processes. */
  private transient int hash;

  PopulationTerm(boolean isMean, Program program, String text) {
    this.isMean = isMean;
    this.program = program;
    this.text = text;
    level = 1 + program.terms().stream().mapToInt(term -> term.level).max().orElse(0);
  }

  /** Infinite where there is none. */
  double range() {
    return program.results().size() > 1
        ? program.steps().get(program.results().get(1)).number()
        : Double.POSITIVE_INFINITY;
  }

  boolean hasRange() {
    return Double.isFinite(range());
  }

  /** A mean whose f sees the partner as mean(others(f)), which needs no choice of partners. */
  PopulationTerm overAllPartners() {
    if (!isMean || !program.seesPartner()) {
      return this;
    }
    ProgramBuilder builder = new ProgramBuilder();
    int inner = builder.term(new PopulationTerm(false, program, text), 0);
    return new PopulationTerm(true, builder.build(List.of(inner)), text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other == this
        || (other instanceof PopulationTerm term
            && hashCode() == term.hashCode()
            && isMean == term.isMean
            && program.equals(term.program));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * program.hashCode() + Boolean.hashCode(isMean);
    }
    return hash;
  }
}
