package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The distinct {@code mean(...)} and {@code others(...)} that some formulas need, inner ones first.
 * Each is found once a step for a whole group of agents, and is then one more column after an
 * agent's row, which formulas read like a trait. Rows with those columns are called <em>wide</em>.
 */
public final class PopulationTerms implements Serializable {
  public static final PopulationTerms NONE = new PopulationTerms(new Shape(1, 1), List.of());

  private static final long serialVersionUID = 1L;

  private final Shape shape;
  private final List<PopulationTerm> terms;
  private final List<Pass> passes;
  private final double largestRange;

  /**
   * The terms that one pass finds: all means of one level, or all others of one level and range.
   *
   * @param range infinite where there is none
   * @param first the place of its first term among all
   * @param formulas what stands inside each
   */
  public record Pass(boolean isMean, double range, int first, int size, AgentFormulas formulas)
      implements Serializable {
    public boolean hasRange() {
      return Double.isFinite(range);
    }
  }

  private PopulationTerms(Shape shape, Collection<PopulationTerm> needed) {
    this.shape = shape;
    Comparator<PopulationTerm> byPass =
        Comparator.<PopulationTerm>comparingInt(term -> term.level)
            .thenComparing(term -> !term.isMean)
            .thenComparingDouble(PopulationTerm::range);
    terms = needed.stream().sorted(byPass).toList();
    List<Pass> found = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= terms.size(); end++) {
      if (end == terms.size() || byPass.compare(terms.get(first), terms.get(end)) != 0) {
        PopulationTerm term = terms.get(first);
        AgentFormulas inside = AgentFormulas.inside(shape, terms.subList(first, end));
        found.add(new Pass(term.isMean, term.range(), first, end - first, inside));
        first = end;
      }
    }
    passes = List.copyOf(found);
    largestRange = passes.stream().filter(Pass::hasRange).mapToDouble(Pass::range).max().orElse(0);
  }

  static PopulationTerms of(Shape shape, Program program) {
    Set<PopulationTerm> needed = withInner(program.terms());
    return needed.isEmpty() ? NONE : new PopulationTerms(shape, needed);
  }

  /** These terms, and all that stand inside them. */
  static Set<PopulationTerm> withInner(List<PopulationTerm> outer) {
    Set<PopulationTerm> all = new LinkedHashSet<>();
    outer.forEach(term -> collect(term, all));
    return all;
  }

  private static void collect(PopulationTerm term, Set<PopulationTerm> all) {
    if (all.add(term)) {
      term.program.terms().forEach(inner -> collect(inner, all));
    }
  }

  /** The terms of both, each once. A term's column may differ from that in either. */
  public PopulationTerms and(PopulationTerms more) {
    if (isEmpty() || more.isEmpty()) {
      return isEmpty() ? more : this;
    }
    return new PopulationTerms(
        shape, Stream.concat(terms.stream(), more.terms.stream()).distinct().toList());
  }

  public int size() {
    return terms.size();
  }

  public boolean isEmpty() {
    return terms.isEmpty();
  }

  /** Whether the term at this place is a mean. One before the first is not. */
  public boolean isMean(int place) {
    return place >= 0 && terms.get(place).isMean;
  }

  public boolean hasOthers() {
    return !ranges().isEmpty();
  }

  /** Whether some others look only so far. */
  public boolean hasRange() {
    return largestRange > 0;
  }

  /** Of the others that have one, or else 0. */
  public double largestRange() {
    return largestRange;
  }

  /** The distinct ranges of the others, in rising order. That of all others is infinite. */
  public List<Double> ranges() {
    return passes.stream()
        .filter(pass -> !pass.isMean)
        .map(Pass::range)
        .distinct()
        .sorted()
        .toList();
  }

  /** In the order in which they must run. */
  public List<Pass> passes() {
    return passes;
  }

  /** A batch of wide rows. */
  public PairBatch newBatch(Shape of) {
    return new PairBatch(of, terms);
  }
}
