package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} delivers. */
class ArchiveIT {
  @TempDir static Path directory;
  private static Archive archive;

  @BeforeAll
  static void unpack() throws Exception {
    archive = Archive.unpacked();
  }

  private static Set<String> classesIn(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .collect(Collectors.toCollection(HashSet::new));
    }
  }

  @Test
  void theJarSharesNoClassWithSpark() throws Exception {
    Set<String> ours = classesIn(archive.applicationJar());
    assertThat(ours).contains("org/nd4j/linalg/factory/Nd4j.class");
    List<Path> sparks = SparkHome.find(archive, directory.resolve("spark")).jars();
    assertThat(sparks).hasSizeGreaterThan(100);
    for (Path jar : sparks) {
      assertThat(classesIn(jar).stream().filter(ours::contains)).as(jar.toString()).isEmpty();
    }
  }

  @Test
  void theJarIsUnder200Megabytes() throws IOException {
    assertThat(Files.size(archive.applicationJar())).isLessThan(200_000_000);
  }

  @Test
  void itHoldsWhatAnOperatorNeeds() {
    assertThat(archive.home().resolve("submit/airflow/kinetic_dag.py")).isRegularFile();
    assertThat(archive.home().resolve("data-schemas/samples.table.json")).isRegularFile();
    assertThat(archive.home().resolve("submit/reproduce-paper")).isExecutable();
  }

  @Test
  void itRunsTheMainJobThroughALinkFromAnotherDirectory() throws Exception {
    Path work = Files.createDirectory(directory.resolve("my work"));
    Files.createSymbolicLink(work.resolve("kinetic"), work.relativize(archive.launcher()));
    String link = work.resolve("kinetic").toString();
    List<String> run =
        List.of(
            link,
            "run",
            archive.home().resolve("conf/quickstart.conf").toString(),
            "--set=samples={ count = 2000, test-count = 200 }",
            "--set=simulation.agents=5000");

    Command.Result result = new Command(work, Map.of(), run).finish().succeeded();

    Path report = work.toRealPath().resolve("runs/quickstart/report.html");
    assertThat(report).isNotEmptyFile();
    assertThat(result.out()).endsWith(report + "\n");
    assertThat(result.err()).doesNotContain("WARN", "Warning", "INFO", "Exception");
    List<String> summary = List.of(link, "summary", "runs/quickstart", "--json");
    String json = new Command(work, Map.of(), summary).finish().succeeded().out();
    JsonNode simulations = new ObjectMapper().readTree(json).required("simulations");
    assertThat(simulations.requiredAt("/u-fnn/cost").asDouble())
        .isLessThan(simulations.requiredAt("/none/cost").asDouble());
  }

  @Test
  void itListsTheLicenceOfEveryLibrary() throws IOException {
    assertThat(archive.home().resolve("licences/application-jar.txt"))
        .content()
        .contains("org.nd4j:nd4j-native:", "org.bytedeco:openblas:", "echarts", "picocli")
        .doesNotContain("Unknown license", "dev.kinetic");
    String listed = Files.readString(archive.home().resolve("licences/spark.txt"));
    assertThat(listed).doesNotContain("Unknown license");
    List<String> names =
        Pattern.compile("\\([^ :]+:([^ :]+):([^ :]+) - ")
            .matcher(listed)
            .results()
            .map(library -> library.group(1) + "-" + library.group(2))
            .toList();
    assertThat(archive.sparkJars().toFile().list())
        .hasSizeGreaterThan(100)
        .allMatch(jar -> names.stream().anyMatch(jar::startsWith));
  }
}
