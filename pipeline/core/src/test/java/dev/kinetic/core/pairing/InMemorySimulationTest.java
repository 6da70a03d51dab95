package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.population.Population;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The clock runs forwards, and passes over no step. */
class InMemorySimulationTest {
  private final Model model = Runs.cuckerSmale(1);
  private final SimulationPlan plan =
      Runs.exact(model, TimeGrid.of(20, 0.001), new Rounds(5003, 3, 10), 1);
  private final Population start = Runs.uniform(model.shape(), 5003, -1, 1, 1);
  private final Runs.Outcome whole = Runs.run(plan, start);

  @Test
  void anEndedSimulationDoesNotStartAgain() {
    try (InMemorySimulation simulation = new InMemorySimulation(plan, start, 1)) {
      simulation.run();
      assertThatIllegalStateException().isThrownBy(simulation::run);
      assertThat(Runs.rows(simulation, start)).isEqualTo(whole.rows);
    }
  }

  @Test
  void legsMaySpanRoundsAndRunGoesOnFromTheLast() {
    try (InMemorySimulation simulation = new InMemorySimulation(plan, start, 3)) {
      List<Observation> steps = new ArrayList<>(simulation.run(new Leg(0, 8)));
      assertThatIllegalArgumentException().isThrownBy(() -> simulation.run(new Leg(9, 10)));
      assertThatIllegalArgumentException().isThrownBy(() -> simulation.run(new Leg(0, 1)));
      steps.addAll(simulation.runUntil(13));
      assertThat(simulation.step()).isEqualTo(13);
      steps.addAll(simulation.run());
      assertThat(steps).isEqualTo(whole.steps);
      assertThat(Runs.rows(simulation, start)).isEqualTo(whole.rows);
    }
  }
}
