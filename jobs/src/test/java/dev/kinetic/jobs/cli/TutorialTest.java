package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/tutorial.md: saves its files, runs its commands, and compares the tables it shows.
 */
class TutorialTest {
  private static final Pattern STEP =
      Pattern.compile("Save this as `(\\S+)`|```(\\w+)\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern WORD = Pattern.compile("'([^']*)'|[^\\s\\\\]+");

  @TempDir Path folder;

  @Test
  void everyStepWorksAsWritten() throws IOException {
    String page = Files.readString(Outcome.HOME.resolve("docs/tutorial.md"));
    String file = "";
    String printed = "";
    for (MatchResult step : STEP.matcher(page).results().toList()) {
      if (step.group(1) != null) {
        file = step.group(1);
        continue;
      }
      switch (step.group(2)) {
        case "hocon" -> Files.writeString(folder.resolve(file), step.group(3));
        case "sh" -> printed = run(step.group(3)).succeeded().out();
        default -> assertThat(withoutSeconds(printed)).contains(withoutSeconds(step.group(3)));
      }
    }

    JsonNode flocks = kinetic("summary", folder.resolve("runs/flocks"), "--json").json();
    assertThat(flocks.at("/simulations/gain/cost").asDouble())
        .isCloseTo(flocks.at("/simulations/exact/cost").asDouble(), withinPercentage(1));
    assertThat(flocks.at("/fit/gain/r2").asDouble()).isGreaterThan(0.99);
    assertThat(folder.resolve("runs/east/report.html")).isNotEmptyFile();
    JsonNode school = kinetic("summary", folder.resolve("runs/school"), "--json").json();
    assertThat(school.at("/robustness/policy/worst").asDouble())
        .isPositive()
        .isLessThan(school.at("/robustness/exact/worst").asDouble());
    theStagesAndControlTakeUpTheTrainedRun();
  }

  private void theStagesAndControlTakeUpTheTrainedRun() throws IOException {
    for (String stage : List.of("train --network gain", "evaluate", "simulate", "report")) {
      Outcome again = run("submit/kinetic " + stage + " learned.conf --out runs/flocks");
      assertThat(again.succeeded().err()).doesNotContain("started");
    }
    Files.writeString(
        folder.resolve("runs/pair.csv"),
        "dt,xa1,xa2,xb1,xb2,va1,va2,vb1,vb2\n0.05,0,0,1,0,1,0,-1,0\n");
    String control = "submit/kinetic control learned.conf --out runs/flocks --pairs runs/pair.csv";
    double exact = northward(run(control));
    assertThat(northward(run(control + " --controller gain")))
        .isNotEqualTo(exact)
        .isCloseTo(exact, withinPercentage(10));
  }

  private static double northward(Outcome control) {
    return Double.parseDouble(Outcome.rows(control.succeeded().out()).get(0).get("ua2"));
  }

  private Outcome run(String command) {
    List<String> words =
        WORD.matcher(command)
            .results()
            .map(word -> word.group(1) == null ? word.group() : word.group(1))
            .map(word -> word.startsWith("conf/") ? Outcome.HOME.resolve(word).toString() : word)
            .map(word -> word.matches("runs/.*|.*\\.conf") ? folder.resolve(word).toString() : word)
            .toList();
    assertThat(words.get(0)).isEqualTo("submit/kinetic");
    return kinetic(words.subList(1, words.size()));
  }

  private static String withoutSeconds(String table) {
    return table.replaceAll("(?m) +\\d+\\.\\d$", "");
  }
}
