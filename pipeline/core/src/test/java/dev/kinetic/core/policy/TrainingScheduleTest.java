package dev.kinetic.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.policy.TrainingSchedule.Outline;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

/** Each list of costs starts with the best linear law's, and no control costs 100. */
class TrainingScheduleTest {
  @Test
  void aNearlyLinearProblemEndsAfter300Epochs() {
    assertThat(lengths(after(10.0, 9.5, 9.45))).containsExactly(100, 200);
  }

  @Test
  void aProblemThatIsFarFromLinearOrGainsNothingGetsMoreStarts() {
    assertThat(after(50.0, 20.0).last().start()).isEqualTo(1);
    assertThat(after(100.0, 100.0, 100.0).last().start()).isEqualTo(2);
  }

  @Test
  void cyclesDoubleWhileTheyPay() {
    Outline outline = after(50.0, 20.0, 21.0, 18.0, 30.0, 22.0, 17.0, 16.5, 16.49);
    assertThat(lengths(outline)).containsExactly(100, 100, 100, 100, 100, 200, 400, 800);
    assertThat(outline.isCutShort()).isFalse();
  }

  @Test
  void aCycleThatLosesItsWayIsTriedOnceMoreAtHalfTheRate() {
    List<Cycle> cycles = after(10.0, 9.5, 12.0, 12.0).cycles();
    assertThat(cycles).extracting(Cycle::epochs).containsExactly(100, 200, 200);
    assertThat(cycles.get(2).rate().peak()).isEqualTo(cycles.get(1).rate().peak() / 2);
  }

  @Test
  void trainingThatStillGainsAtItsLimitSaysSo() {
    Outline outline = after(10.0, 9.5, 9.0, 8.0, 7.0, 6.0, 5.0);
    assertThat(lengths(outline)).containsExactly(100, 200, 400, 800, 1600, 3200);
    assertThat(outline.isCutShort()).isTrue();
  }

  @Test
  void theUsersEpochsAreOneCycleAtTheUsersRate() {
    Outline outline =
        new TrainingSchedule(JumpWidths.NONE, OptionalInt.of(77), 0.3, 100)
            .after(List.of(50.0, 20.0));
    assertThat(lengths(outline)).containsExactly(77);
    assertThat(outline.last().rate().peak()).isEqualTo(0.3);
  }

  private static Outline after(Double... costs) {
    return new TrainingSchedule(JumpWidths.NONE, OptionalInt.empty(), 0.05, 100)
        .after(List.of(costs));
  }

  private static List<Integer> lengths(Outline outline) {
    return outline.cycles().stream().map(Cycle::epochs).toList();
  }
}
