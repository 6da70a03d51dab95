package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.population.StoredPopulation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulators' files, with a count or a banner above each table. */
class SectionsTest extends ImportFixture {
  /** Where LAMMPS's atoms are at t = 0.5, by their start and their velocity. */
  private static final double[] AT_THE_END = {1, 4.5, 0.5, 2.5, 1.5, 1.25, 5, 3, 3.25};

  @BeforeEach
  void inSpace() {
    shape = new Shape(1, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "atom.lammpstrj, frame, 2",
    "custom.dump, timestep, 50",
    "lammps.xyz, frame, 2",
    "lammps.xyz, timestep, 50"
  })
  void aFrameIsPickedAsInAnyRecording(String name, String column, String value) throws Exception {
    Path file = sample("sections/" + name);
    assertRefused(file, "frame is 0, 1, 2", "where { frame = 0 }");
    where = Map.of(column, List.of(value));
    assertThat(rows(load(file))).isEqualTo(AT_THE_END);
  }

  @Test
  void aDumpGivesIdsVelocitiesAndUnwrappedPositions() throws Exception {
    where = Map.of("time", List.of("0.5"), "element", List.of("Ar"));
    StoredPopulation argon = load(sample("sections/time.dump"));
    assertThat(ids(argon)).containsExactly(1, 3);
    assertThat(rows(argon)).containsExactly(1, 0.5, 0.5, 5, 3, 3.25);
    shape = new Shape(2, 2);
    where = Map.of("frame", List.of("0"));
    assertThat(rows(load(sample("sections/custom.dump")))).startsWith(0.5, 1.5, 1, -2);
  }

  /** LAMMPS writes six digits of a share of an edge that is 8 long. */
  @Test
  void scaledPositionsFollowATiltedBoxInBothOfItsForms() throws Exception {
    Path bounds = sample("sections/tri.lammpstrj");
    assertThat(rows(load(bounds))).containsExactly(AT_THE_END, within(1e-5));
    String edges = "BOX BOUNDS abc origin pp pp pp\n8 0 0 -2\n1.5 4 0 1\n-1 0.5 4 0\nITEM";
    String text = Files.readString(bounds).replaceFirst("(?s)BOX.*?ITEM", edges);
    assertThat(rows(load(write("edges", text)))).containsExactly(AT_THE_END, within(1e-5));
  }

  @Test
  void xyzIsReadPlainOrExtended() throws Exception {
    double[] three = {0.5, 1, 0, 1.5, 2, 0, 2.5, 0.25, 0};
    assertThat(rows(load(sample("sections/three.xyz")))).isEqualTo(three);
    allFrames = true;
    assertThat(load(sample("sections/ase-plain.xyz")).size()).isEqualTo(6);
    allFrames = false;
    where = Map.of("time", List.of("0"));
    assertThat(rows(load(sample("sections/ase.extxyz")))).isEqualTo(three);
  }

  @ParameterizedTest
  @CsvSource({
    "Properties=species:S:1:pos:R:3:velo:R:3, 4 0 0",
    "V=9 Properties=\"species:S:1:pos:R:3:momenta:R:3:masses:R:1\", 10 0 0 2.5",
    "# name x y z vx vy vz, 4 0 0"
  })
  void xyzMayHoldVelocities(String comment, String more) throws IOException {
    shape = new Shape(2, 1);
    String text = "2\n%s\nH 1 0 0 %s\nH 2 0 0 %2$s\n".formatted(comment, more);
    assertThat(rows(load(write("a.xyz", text)))).containsExactly(1, 4, 2, 4);
  }

  @Test
  void aGivenHeaderNamesTheColumnsOfEverySection() throws IOException {
    shape = new Shape(2, 1);
    header = List.of("id", "x", "y", "z", "vx");
    where = Map.of("frame", List.of("1"));
    Path file = write("a.txt", "1\n\n7 0 0 0 0\n2\n\n7 1 0 0 2\n8 3 0 0 4\n");
    assertThat(rows(load(file))).containsExactly(1, 2, 3, 4);
  }

  @Test
  void theFilesOfAFolderAreFrames() throws IOException {
    write("all/a.xyz", "2\n\nH 1 2 3\nH 4 5 6\n");
    write("all/b.xyz", "2\n\nH 0 0 0\nH 7 8 9\n");
    assertRefused(folder.resolve("all"), "where { file = a.xyz }");
    Files.move(folder.resolve("all/a.xyz"), folder.resolve("all/frame_4.xyz"));
    Files.move(folder.resolve("all/b.xyz"), folder.resolve("all/frame_5.xyz"));
    where = Map.of("frame", List.of("5"));
    assertThat(rows(load(folder.resolve("all")))).containsExactly(0, 0, 0, 7, 8, 9);
  }

  @Test
  void netLogosAgentsAreItsTurtles() throws Exception {
    shape = new Shape(1, 2);
    Path world = sample("sections/world.csv");
    assertThat(rows(load(world))).containsExactly(0.5, 1.25, -1.5, 0.75);
    String text = Files.readString(world);
    String resaved = text.replace("\"", "").replace(',', ';').replace("\n", ";;\r\n");
    assertThat(rows(load(write("sheet.csv", resaved)))).containsExactly(0.5, 1.25, -1.5, 0.75);

    Path two =
        write("two.csv", text + text.replace("\"7\"", "\"8\"").replace("\n\"1\"", "\n\"5\""));
    assertRefused(two, "frame is 0, 1");
    shape = new Shape(2, 2);
    where = Map.of("ticks", List.of("8"));
    columns = Map.of("x1", "xcor", "x2", "ycor", "v1", "dx", "v2", "dy");
    assertThat(ids(load(two))).containsExactly(0, 5);
    assertThat(rows(load(two)))
        .containsExactly(new double[] {0.5, 1.25, 1, 0, -1.5, 0.75, 0, -1}, within(1e-15));
  }

  @Test
  void aDumpMayBeCompressedAndSavedOnWindows() throws Exception {
    String text = "\uFEFF" + Files.readString(sample("sections/custom.dump")).replace("\n", "\r\n");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.gz")))) {
      out.write(text.getBytes(StandardCharsets.UTF_16LE));
    }
    where = Map.of("frame", List.of("2"));
    assertThat(rows(load(folder.resolve("a.gz")))).isEqualTo(AT_THE_END);
  }

  @Test
  void aNumberAboveAHeaderIsStillATitle() throws IOException {
    assertThat(load(write("a.csv", "7\nid, x, y, z\n1, 0, 0, 0\n2, 0, 0, 0")).size()).isEqualTo(2);
    assertThat(load(write("a.txt", "2024\nid x y z\n1 0 0 0\n2 0 0 0\n")).size()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3;;H 1 2 3;H 4 5 6                      | row 4: the file ends in the middle of a frame; 2 of its 3 rows
          1;;H 1 2 3;H 4 5 6                      | row 4: a frame's count of rows belongs here, and not "H 4 5 6"
          2;;H 1 2 3;1;;H 4 5 6                   | row 4: the row has 1 cells, but its frame has the 4 columns
          2;;H 1 2 3;H 4 nan 6                    | row 4, column y: "nan" is not a finite number
          1;;H 1 2 3;1                            | row 4: the file ends in the middle of a frame's banner
          1;Properties=pos:R;1 2 3                | row 2: Properties must list name:type:count
          ITEM: TIMESTEP;0;ITEM: NUMBER OF ENTRIES | row 3: "ITEM: NUMBER OF ENTRIES" has no place here
          ITEM: TIMESTEP;0;ITEM: BOX BOUNDS;0 a   | row 4: in the bounds of the box, "a" is not
          export-world data (NetLogo 6.4.0);LINKS | has no table of agents
          """)
  void aBrokenFileIsRefusedAtItsRow(String lines, String message) throws IOException {
    assertRefused(write("a.xyz", lines.replace(';', '\n')), message);
  }
}
