package dev.kinetic.spark.generate;

import static dev.kinetic.spark.TableFiles.number;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Models;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.settings.SampleSettings;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerateTest {
  private static final SmallScenario SCENARIO = new SmallScenario();
  @TempDir static Path run;
  private static List<Row> rows;

  @BeforeAll
  static void generate() {
    SCENARIO.model = Models.quasiMorse(2, Cost.consensus(0.005));
    LocalSpark.run(run, new Generate(SCENARIO.build()));
    rows = TableFiles.rows(run.resolve("samples"));
  }

  @Test
  void splitsAreEightyTwentyWithASeparateTestSplit() {
    assertThat(rows.stream().collect(groupingBy(row -> row.getAs("split"), counting())))
        .isEqualTo(Map.of("train", 8800L, "validation", 2200L, "test", 700L));
    for (String column : List.of("id", "dt", "xa1", "vb2")) {
      assertThat(rows.stream().map(row -> row.getAs(column)).distinct().count()).isEqualTo(11_700);
    }
  }

  @Test
  void statesFillTheBox() {
    for (String column : List.of("xa1", "xb2", "va2", "vb1")) {
      DoubleSummaryStatistics values =
          rows.stream().mapToDouble(row -> number(row, column)).summaryStatistics();
      assertThat(values.getMin()).isBetween(-5.0, -4.99);
      assertThat(values.getMax()).isBetween(4.99, 5.0);
    }
  }

  @Test
  void eachRowIsOneExactStepAndItsGainsGiveItsControl() {
    ClosedLoop loop = new ClosedLoop(SCENARIO.model, Controllers.exact(SCENARIO.model));
    for (int index = 0; index < rows.size(); index += 97) {
      Row row = rows.get(index);
      ClosedLoop.Step step = loop.step(vectors(row, "xa", "xb", "va", "vb"), number(row, "dt"));
      assertThat(vectors(row, "ua", "ub")).isEqualTo(step.control());
      assertThat(vectors(row, "next_xa", "next_xb", "next_va", "next_vb")).isEqualTo(step.next());
      double fromGains =
          -number(row, "gain_b_position") * (number(row, "xb1") - number(row, "xa1"))
              - number(row, "gain_b_own") * number(row, "vb1")
              - number(row, "gain_b_other") * number(row, "va1");
      assertThat(fromGains).isCloseTo(number(row, "ub1"), within(1e-9));
    }
  }

  @Test
  void oneTaskInReverseOrderWritesTheSameFiles(@TempDir Path other) {
    SampleFiles files = new SampleFiles(SCENARIO.model, SCENARIO.samples, SCENARIO.seed);
    for (int index = files.count() - 1; index >= 0; index--) {
      files.write(LocalSpark.folder(other).storage(), LocalSpark.folder(other).root(), index);
    }
    assertThat(TableFiles.hashes(other))
        .hasSize(4)
        .isEqualTo(TableFiles.hashes(run.resolve("samples")));
  }

  @Test
  void theEstimateOfTheSizeIsWithinTwoPercent() {
    long written = FileUtils.sizeOfDirectory(run.resolve("samples").toFile());
    assertThat(new Generate(SCENARIO.build()).bytes()).isCloseTo(written, withinPercentage(2));
  }

  @Test
  void tasksFollowTheWork() {
    assertThat(tasksFor(100)).isEqualTo(2);
    assertThat(tasksFor(1_000_000)).isBetween(50, 100);
    assertThat(tasksFor(1_000_000_000)).isEqualTo(2000);
  }

  private static int tasksFor(int count) {
    SampleSettings usual = SCENARIO.samples;
    return new SampleFiles(
            SCENARIO.model, new SampleSettings(count, 10, usual.box(), usual.dt()), 1)
        .tasks();
  }

  private static double[] vectors(Row row, String... prefixes) {
    return Stream.of(prefixes)
        .flatMap(prefix -> Stream.of(prefix + 1, prefix + 2))
        .mapToDouble(column -> number(row, column))
        .toArray();
  }
}
