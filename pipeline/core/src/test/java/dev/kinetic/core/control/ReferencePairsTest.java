package dev.kinetic.core.control;

import static dev.kinetic.core.Closeness.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reference files come from doubling on Q + 10⁻¹⁰⁰·I in 300-digit arithmetic. */
class ReferencePairsTest {
  @ParameterizedTest
  @EnumSource
  void builtInModelsMatch(PaperModels paper) throws IOException {
    assertMatches(paper, paper.builtIn);
  }

  @ParameterizedTest
  @EnumSource
  void formulasMatch(PaperModels paper) throws IOException {
    assertMatches(paper, paper.asFormulas);
    assertThat(paper.asFormulas.interaction().terms())
        .isEqualTo(paper.builtIn.interaction().terms());
  }

  @ParameterizedTest
  @EnumSource
  void theDenseSolverMatchesOnTheFullProblem(PaperModels paper) throws IOException {
    assertMatches(paper, FullProblem.of(paper.builtIn));
  }

  @Test
  void anisotropicWithoutItsAnisotropyIsCuckerSmale() throws IOException {
    PaperModels paper = PaperModels.CUCKER_SMALE;
    Map<String, Double> isotropic = Map.of("a", 0.0, "spread", 1.0);
    assertMatches(paper, Models.dense(Models.ANISOTROPIC, 15, paper.builtIn.cost(), isotropic));
  }

  private static void assertMatches(PaperModels paper, Model model) throws IOException {
    double tolerance = paper == PaperModels.QUASI_MORSE ? 1e-7 : 1e-10;
    ClosedLoop loop = new ClosedLoop(model, Controllers.exact(model));
    int controlStart = 1 + 2 * model.shape().width();
    int nextStart = controlStart + 2 * model.shape().dimension();
    List<String> rows = rows(paper.builtIn.name());
    assertThat(rows).hasSizeGreaterThanOrEqualTo(20);
    for (String row : rows) {
      double[] cells =
          Arrays.stream(row.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray();
      ClosedLoop.Step step = loop.step(Arrays.copyOfRange(cells, 1, controlStart), cells[0]);
      assertThat(error(step.control(), Arrays.copyOfRange(cells, controlStart, nextStart)))
          .as(row)
          .isLessThan(tolerance);
      assertThat(error(step.next(), Arrays.copyOfRange(cells, nextStart, cells.length)))
          .as(row)
          .isLessThan(tolerance);
    }
  }

  private static List<String> rows(String model) throws IOException {
    try (InputStream file =
        ReferencePairsTest.class.getResourceAsStream("/reference/pairs-" + model + ".csv")) {
      return new String(file.readAllBytes(), UTF_8).lines().skip(1).toList();
    }
  }
}
