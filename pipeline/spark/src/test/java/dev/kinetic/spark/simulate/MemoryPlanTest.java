package dev.kinetic.spark.simulate;

import static dev.kinetic.core.formula.PopulationTerms.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryPlanTest {
  private static final int AUTO = 0;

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

  @Test
  void autoSizesPartitionsByTheWork() {
    Map<String, String> yarn = Map.of("spark.master", "yarn", "spark.executor.memory", "4g");
    // Under dynamic allocation, Spark knows of two cores when it is asked.
    assertThat(plan(262_144, AUTO, yarn).partitions(2)).isEqualTo(16);
    assertThat(plan(1_000_000_000, AUTO, yarn).partitions(2)).isEqualTo(2000);
    assertThat(plan(1_000_000_000, AUTO, yarn).describe()).anyMatch(s -> s.contains("496.0 GB"));

    MemoryPlan cramped =
        plan(1_000_000_000, AUTO, Map.of("spark.master", "yarn", "spark.executor.cores", "4"));
    cramped.requireFits();
    assertThat(cramped.partitions(2)).isGreaterThan(2000);
  }

  @Test
  void whateverIsAdvisedFits() {
    Pattern advice = Pattern.compile("(?:shuffle=(\\d+) --set )?simulation.partitions=(\\d+)");
    Random random = new Random(1);
    int[] advised = new int[2];
    for (int trial = 0; trial < 500; trial++) {
      Shape shape = new Shape(2, 1 + random.nextInt(30));
      int agents = (int) Math.pow(10, 6 + 3 * random.nextDouble());
      Map<String, String> spark =
          Map.of(
              "spark.master",
              "yarn",
              "spark.executor.memory",
              (310 + random.nextInt(700)) + "m",
              "spark.executor.cores",
              String.valueOf(1 + random.nextInt(8)));
      MemoryPlan crowded = MemoryPlan.of(shape, NONE, agents, settings(5, 2), spark);
      Matcher found = advice.matcher(String.valueOf(catchThrowable(crowded::requireFits)));
      if (found.find()) {
        OptionalInt steps = Stream.ofNullable(found.group(1)).mapToInt(Integer::parseInt).findAny();
        int partitions = Integer.parseInt(found.group(2));
        MemoryPlan.of(shape, NONE, agents, settings(5, partitions, steps), spark).requireFits();
        advised[steps.isPresent() ? 1 : 0]++;
      }
    }
    assertThat(advised).as("advice with islands, and without").doesNotContain(0);
  }

  @Test
  void theReportOfALongRunIsCounted() {
    // 300 MiB + 1.5 × (8 bytes a step + 8 MiB), where the agents take under 1 MB.
    assertThat(
            MemoryPlan.of(new Shape(2, 1), NONE, 100, settings(10_000_000, 1), Map.of()).describe())
        .anyMatch(line -> line.startsWith("heap: needs 447.2 MB"));
  }

  private static MemoryPlan plan(int agents, int partitions, Map<String, String> spark) {
    return MemoryPlan.of(new Shape(2, 15), NONE, agents, settings(100, partitions), spark);
  }

  private static SimulationSettings settings(int steps, int partitions) {
    return settings(steps, partitions, OptionalInt.empty());
  }

  private static SimulationSettings settings(int steps, int partitions, OptionalInt perShuffle) {
    SimulationSettings usual = new SmallScenario().build().simulation();
    return new SimulationSettings(
        usual.initial(),
        TimeGrid.of(steps, 0.001),
        usual.controllers(),
        Islands.USUAL,
        perShuffle,
        partitions == AUTO ? OptionalInt.empty() : OptionalInt.of(partitions),
        0,
        usual.checkpointSeconds(),
        usual.density());
  }
}
