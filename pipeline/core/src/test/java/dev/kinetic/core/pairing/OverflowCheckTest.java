package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A position overflows as a velocity does, at 10^140. The steps follow from x' = x + dt·v. */
class OverflowCheckTest {
  private static final Shape SHAPE = new Shape(2, 1);
  private static final Cost COST = Cost.consensus(1);
  private static final Model FREE = Formulas.model(SHAPE, COST, Map.of("alignment", "0"), Map.of());
  private static final int AGENTS = 4099;
  private static final int RUNAWAY = 1234;

  /** All agents rest at 0 but one. */
  private record OneRunaway(double x, double v) implements Population {
    @Override
    public Shape shape() {
      return SHAPE;
    }

    @Override
    public int size() {
      return AGENTS;
    }

    @Override
    public void read(int first, int count, double[] rows) {
      for (int row = 0; row < count; row++) {
        rows[2 * row] = first + row == RUNAWAY ? x : 0;
        rows[2 * row + 1] = first + row == RUNAWAY ? v : 0;
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "NaN, 0, 0",
    "-1e140, 0, 0",
    "0, Infinity, 0",
    "0, 3e129, 4",
    "-5e139, -3e128, 17",
    "9.99e139, 1e129, 1"
  })
  void theFirstStepAndTheAgentAreNamed(double x, double v, int step) {
    expectOverflow(FREE, new OneRunaway(x, v), step);
  }

  @Test
  void aStateJustUnderTheLimitRunsOn() {
    assertThat(run(FREE, new OneRunaway(9.9e139, -1e128)).rows[2 * RUNAWAY]).isLessThan(9e139);
  }

  @Test
  void aJavaModelMayMovePositionsAsItLikes() {
    expectOverflow(Models.dense(new Exploding(), 1, COST, Map.of()), new OneRunaway(1, 0), 3);
  }

  private static void expectOverflow(Model model, Population start, int step) {
    assertThatExceptionOfType(DivergenceException.class)
        .isThrownBy(() -> run(model, start))
        .satisfies(fault -> assertThat(fault.step()).isEqualTo(step))
        .satisfies(fault -> assertThat(fault.agent()).isEqualTo(RUNAWAY));
  }

  private static Runs.Outcome run(Model model, Population start) {
    return Runs.run(Runs.free(model, TimeGrid.of(20, 1e10), new Rounds(AGENTS, 11), 1), start);
  }

  /** Multiplies each position by 10^50 in each step. */
  private record Exploding() implements ModelProvider {
    @Override
    public String name() {
      return "exploding";
    }

    @Override
    public int order() {
      return 2;
    }

    @Override
    public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
      return (state, dt, a, b) -> a[0][0] = a[1][1] = 1e50;
    }
  }
}
