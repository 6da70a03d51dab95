package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.spark.population.StoredPopulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A frame of a recording as a population. The velocities are worked out in each test's rows. */
class VelocitiesTest extends ImportFixture {
  private void inOneDimension(String column, String frame) {
    shape = new Shape(2, 1);
    timePerFrame = 1;
    where = Map.of(column, List.of(frame));
  }

  @Test
  void theyComeFromTheNextFrame() throws IOException {
    Path file = write("two.csv", "id,frame,x,y\n1,0,0,0\n2,0,1,1\n1,1,0.1,0\n2,1,1,0.8\n");
    where = Map.of("frame", List.of("0"));
    assertRefused(file, "v1 is missing", "time-per-frame");
    timePerFrame = 1;

    assertThat(rows(load(file)))
        .containsExactly(new double[] {0, 0, 0.1, 0, 1, 1, 0, -0.2}, within(1e-15));
    where = Map.of("frame", List.of("1"));
    assertRefused(file, "0 of the 2 agents", "a frame that another follows");
  }

  @Test
  void rowsKeepTheirOrderAndAnAgentThatIsLostIsLeftOut() throws IOException {
    inOneDimension("step", "10");
    where = Map.of("step", List.of("10"), "trial", List.of("1"));
    timePerFrame = 0.05;
    scale = 2;
    Path file =
        write(
            "mixed.csv",
            """
            trial,step,id,x
            1,20,z,4
            1,30,lost,9
            1,10,z,1
            2,20,a,100
            1,10,lost,7
            1,0,a,not read
            1,10,a,2
            1,20,a,1
            """);

    StoredPopulation population = load(file);

    assertThat(textIds(population)).containsExactly("z", "a");
    assertThat(rows(population)).containsExactly(2, 12, 4, -4);
    assertThat(warnings).singleElement().asString().contains("1 of 3 agents");
  }

  @Test
  void aTimestampCountsInSecondsAndACircleHasItsNearestImage() throws IOException {
    inOneDimension("seen", "2024-05-01 23:59:59.75");
    columns = Map.of("frame", "seen");
    domain = new Domain(List.of(new Domain.Axis(new Interval(0, 10), Domain.Boundary.PERIODIC)));
    Path file =
        write(
            "times.csv",
            """
            seen,id,x
            2024-05-01T23:59:59.75Z,1,9.5
            2024-05-01T23:59:59.75Z,2,3
            2024-05-02T02:00:00.25+02:00,1,0.5
            2024-05-02 00:00:00.250,2,2
            """);

    assertThat(rows(load(file))).containsExactly(9.5, 2, 3, -2);
  }

  @Test
  void theNextFrameMayBeAnotherFile() throws IOException {
    inOneDimension("frame", "1");
    write("dump/frame_1.csv", "id,x\n1,0\n2,1\n");
    write("dump/frame_2.csv", "x,id\n3,2\n5,1\n");

    assertThat(rows(load(folder.resolve("dump")))).containsExactly(0, 5, 1, 2);
  }

  @Test
  void aFilesOwnVelocitiesAreScaledAndIncompleteRowsAreCounted() throws IOException {
    shape = new Shape(2, 1);
    timePerFrame = 7;
    scale = 0.5;
    Path file = write("holes.csv", "id,x,v\n1,2,4\n2,NaN,1\n3,1,\nNA,1,1\n5,6,8\n");
    assertRefused(file, "row 3, column x", "simulation.initial.incomplete = skip");
    skipsIncomplete = true;

    assertThat(rows(load(file))).containsExactly(1, 2, 3, 4);
    assertThat(warnings).containsExactly("left out 3 of 5 rows, which lack a number");
    assertRefused(
        write("unclear.csv", "id\tx\tv\n1\t0.5\t1\n2\t1,234\t1\n3\t0.5\t1\n"), "ambiguous");
    assertRefused(write("owed.csv", "id,x,v\n1,1,1\n2,(3.5),1\n3,1,1\n"), "row 3, column x");
  }

  @Test
  void framesOnEitherSideOfAGapDoNotFollowEachOther() {
    assertThat(ticks(1, 0, 10, 20, 50, 60)).containsExactly(0, 1, 2, 5, 6);
    assertThat(ticks(1, 0, 2, 4, 6, 7, 9, 11)).containsExactly(0, 2, 4, 6, 7, 9, 11);
    assertThat(ticks(1, 0, 0.033, 0.067, 0.1, 0.167)).containsExactly(0, 1, 2, 3, 5);
    assertThat(ticks(2, 5, 6, 7, 8, 10, 11)).containsExactly(0, -1, 1, -1, -1, 3);
  }

  private static long[] ticks(int every, double... frames) {
    return Arrays.stream(frames).mapToLong(FrameClock.of(frames, every)::tickOf).toArray();
  }
}
