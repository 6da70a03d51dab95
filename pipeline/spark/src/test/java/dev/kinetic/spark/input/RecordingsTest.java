package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredPopulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of tracked agents, with no header or with their own names, and with many frames. */
class RecordingsTest extends ImportFixture {
  @Test
  void severalFramesAreOnePopulationOnlyIfTheUserSaysSo() throws Exception {
    Path file = sample("trackpy.csv");
    assertRefused(file, "frame is 0, 1", "simulation.initial.where { frame = 0 }");
    allFrames = true;
    assertThat(load(file).size()).isEqualTo(6);
    columns = Map.of("id", "particle");
    assertRefused(file, "the id \"0\" is repeated", "simulation.initial.where");

    allFrames = false;
    where = Map.of("frame", List.of("1"));
    StoredPopulation second = load(file);
    assertThat(ids(second)).containsExactly(0, 1, 2);
    assertThat(rows(second)).startsWith(-0.281, -0.668).endsWith(0.545, -0.505);
    where = Map.of("frame", List.of("7"));
    assertRefused(file, "not 0", "frame is 0, 1");
    where = Map.of("frme", List.of("1"));
    assertRefused(file, "\"frme\" of simulation.initial.where is missing", "\"frame\"");
  }

  @Test
  void aYearTellsFramesApartOnlyWhereNoIdsDo() throws IOException {
    shape = new Shape(1, 1);
    assertThat(load(write("a.csv", "id,year,x\n1,1990,0\n2,1991,0")).size()).isEqualTo(2);
    assertRefused(write("b.csv", "year,x\n1990,0\n1991,0"), "year is 1990, 1991");
    assertThat(load(write("c.csv", "Time (s),x\n2,0\n2.0,0")).size()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "110.0\t1.0\t9\t9\n120.0\t1.0\t0.5\t1\n120.0\t2.0\t2\t3\n130.0\t1.0\tnan\tnan\n",
        "# 25 frames a second\n# frame id x y\n\n  120 1  .5 1\n1.2e+02 2 2 3\n",
        "\uFEFF\"120\",1,0.5,1,\r\n120,2,2,3,\r\n",
        "Bild;Tier;Ost;Nord\n120;1;0,5;1\n120,0;2;2;3\n",
        "120\t1\t0,5\t1\n120\t2\t2\t3"
      })
  void aGivenHeaderFitsEveryLayout(String text) throws IOException {
    shape = new Shape(1, 2);
    header = List.of("frame", "id", "x", "y");
    where = Map.of("frame", List.of("120"));
    StoredPopulation population = load(write("a.txt", text));
    assertThat(rows(population)).containsExactly(0.5, 1, 2, 3);
    assertThat(ids(population)).containsExactly(1, 2);
  }

  @Test
  void aGivenHeaderMustFitAndSkipsNoRowOfData() throws Exception {
    shape = new Shape(1, 2);
    header = List.of("x", "y");
    assertRefused(write("a.txt", "1 2 3\n4 5 6"), "row 1: the row has 3 cells", "header has 2");
    assertRefused(write("b.txt", "1\n4"), "row 1: the row has 1 cells", "header has 2");
    assertRefused(write("c.txt", "NaN NaN\n1 2\n3 4"), "row 1, column x: \"NaN\" is not");
    assertRefused(sample("uuid.parquet"), "is Parquet, which names its own columns");
  }

  @Test
  void aFilesOwnNamesAreGivenOrSuggested() throws IOException {
    shape = new Shape(1, 2);
    Path file = write("a.csv", "id,AgentID,lat,lon,x\n5,a,1,2,9\n5,b,3,4,9\n");
    assertRefused(file, "column x2 is missing", "columns { x1 = lon }", "header = [", "where {");
    assertRefused(write("b.csv", "1,2\n3,4"), "no header names", "header = [");
    columns = Map.of("x1", "lon", "x2", "LAT", "id", "AgentID");
    assertThat(rows(load(file))).containsExactly(2, 1, 4, 3);
    assertThat(textIds(load(file))).containsExactly("a", "b");
    columns = Map.of("x1", "lon", "x2", "lat", "id", "none");
    assertThat(ids(load(file))).containsExactly(0, 1);
    columns = Map.of("x2", "lat", "id", "tag");
    assertRefused(
        file, "column \"tag\", which simulation.initial.columns gives for id, is missing");
  }

  @Test
  void longWholeNumbersAreComparedByEveryDigit() throws IOException {
    shape = new Shape(1, 1);
    where = Map.of("t", List.of("1700000000000000001", "0.1"), "kind", List.of("fish"));
    String text =
        """
        t,kind,x
        1700000000000000000,fish,1
        1700000000000000001,fish,2
        1.000000000000000056e-01,fish,3
        0.1,shark,4
        """;
    assertThat(rows(load(write("a.csv", text)))).containsExactly(2, 3);
  }

  @Test
  void parquetRowsArePickedByTimesFloatsAndTruths() throws Exception {
    Path file = sample("kinds.parquet");
    shape = new Shape(1, 1, List.of("leader"));
    traitDefaults = List.of(0.5);
    where = Map.of("when", List.of("2024-05-01 12:00:01"), "day", List.of("2024-05-01"));
    assertThat(rows(load(file))).containsExactly(3, 0, 4, 1);
    where = Map.of("level", List.of("0.1"));
    assertThat(rows(load(file))).containsExactly(1, 1, 3, 0);
    where = Map.of("leader", List.of("true"));
    assertThat(rows(load(file))).containsExactly(1, 1, 4, 1);
    where = Map.of();
    assertRefused(
        parquet("spark", "id as x, timestamp_seconds(id) as time"),
        "where { time = \"1970-01-01 00:00:00\" }");
  }
}
