package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lines around a CSV file's header that are no agents. */
class CommentsAndUnitsTest extends ImportFixture {
  @BeforeEach
  void inAPlane() {
    shape = new Shape(1, 2);
  }

  @Test
  void theHeaderIsTheCommentThatFitsTheRows() throws Exception {
    assertThat(rows(load(sample("commented.txt")))).containsExactly(0.5, 1, 1.5, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# y x\n# x y\n1 2\n3 4",
        "x, y, in metres, at noon\nx;y\n1;2\n3;4",
        "# x y\n# in metres\n1 2\n# 9 9\n#lost here\n3 4\n# end",
        "x,y\n#y,x\n1,2\n// the second, a late one\n3,4",
        "colour;x;y\n#f00;1,000;2\n#0f0;3;4"
      })
  void commentsAreNeitherHeaderNorAgents(String text) throws IOException {
    assertThat(rows(load(write("a.txt", text)))).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"m,m", "[furlong],(furlong)", "µm,px", "m s^-1,km/h", "-,[1/s]"})
  void aRowOfUnitsIsPassedOverWithAWarning(String units) throws IOException {
    assertThat(rows(load(write("a.csv", "x,y\n" + units + "\n1,2\n3,4"))))
        .containsExactly(1, 2, 3, 4);
    assertThat(warnings).singleElement().asString().contains("row 2: this row of units");
  }

  @Test
  void soIsOneWithGaps() throws Exception {
    assertThat(load(write("a.csv", "x,y,note\nm,m,free text\n1,2,a\n3,4,b")).size()).isEqualTo(2);
    assertThat(ids(load(sample("units-row.csv")))).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Ben,-,-", "7,m,m", ",NA,NA", "#N/A,#N/A,#N/A", ",(1.5),(2)"})
  void anAgentWhoseNumbersAreLostIsNeither(String row) throws IOException {
    assertRefused(write("a.csv", "name,x,y\n" + row + "\na,1,2\nb,3,4"), "row 2, column x");
  }
}
