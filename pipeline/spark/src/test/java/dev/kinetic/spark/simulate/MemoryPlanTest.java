package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.SmallScenario;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MemoryPlanTest {
  @Test
  void aPopulationBeyondTheHeapIsRefusedWithWhatItNeeds() {
    // The tests' heap is 3 GB, and 5·10⁷ agents of 30 doubles are 12 GB. They need
    // 0.3 + 1.5 × 12 = 18.3 GB, and a JVM that is given 19g reports only 18.1 GB.
    assertThatThrownBy(plan(50_000_000, 1, Map.of())::requireFits)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(
            "take 12.0 GB", "spark.driver.memory=20g", "simulation.partitions=370");
  }

  @Test
  void onAClusterOnlyAPartitionMustFit() {
    Map<String, String> yarn = Map.of("spark.master", "yarn", "spark.executor.memory", "2g");
    plan(1_000_000_000, 8000, yarn).requireFits();
    assertThat(plan(1_000_000_000, 8000, yarn).describe().get(0))
        .contains("240.0 GB", "8000 partitions of 31.0 MB");
    assertThatThrownBy(plan(1_000_000_000, 100, yarn)::requireFits)
        .hasMessageContaining("spark.executor.memory=9g");
  }

  private static MemoryPlan plan(int agents, int partitions, Map<String, String> spark) {
    SmallScenario scenario = new SmallScenario();
    scenario.partitions = partitions;
    return MemoryPlan.of(new Shape(2, 15), agents, scenario.build().simulation(), spark);
  }
}
