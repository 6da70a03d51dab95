package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher on a machine where not all is well. */
class LauncherIT {
  private static Archive archive;
  private static String scenario;
  @TempDir Path directory;

  @BeforeAll
  static void unpack() throws Exception {
    archive = Archive.unpacked();
    scenario = archive.home().resolve("conf/spark/warm-up.conf").toString();
  }

  private Command kinetic(Map<String, String> environment, String... arguments) throws IOException {
    return new Command(directory, environment, archive.line(arguments));
  }

  private Command.Result check(Path cache, String javaOptions) throws Exception {
    Map<String, String> environment =
        Map.of("XDG_CACHE_HOME", cache.toString(), "KINETIC_JAVA_OPTS", javaOptions);
    return kinetic(environment, "check", scenario).finish().succeeded();
  }

  @Test
  void itKeepsAnArchiveOfClassesAndOutlivesItsDamage() throws Exception {
    Path cache = directory.resolve("my cache");
    Command.Result first = check(cache, "");
    assertThat(first.err()).isEqualTo("Preparing quicker starts, once.\n");
    Command.Result second = check(cache, "-Xlog:class+load");
    assertThat(second.err()).isEmpty();
    assertThat(second.out()).contains("source: shared objects file (top)");

    Path classes;
    try (Stream<Path> files = Files.list(cache.resolve("kinetic"))) {
      classes = files.filter(file -> file.toString().endsWith(".jsa")).findAny().orElseThrow();
    }
    byte[] bytes = Files.readAllBytes(classes);
    Arrays.fill(bytes, bytes.length / 4, bytes.length / 2, (byte) 1);
    Files.delete(classes);
    Files.write(classes, bytes);
    assertThat(check(cache, "")).isEqualTo(new Command.Result(0, first.out(), ""));

    Files.write(classes, Arrays.copyOf(bytes, bytes.length / 8));
    assertThat(check(cache, "")).isEqualTo(first);
  }

  @Test
  void itDoesWithoutACache() throws Exception {
    assertThat(check(Files.createFile(directory.resolve("no folder")), "").err()).isEmpty();
  }

  @Test
  void itPassesOverAJavaThatSparkDoesNotRunOn() throws Exception {
    Path newest = directory.resolve("jdk-25");
    Path java = Files.createDirectories(newest.resolve("bin")).resolve("java");
    assertThat(Files.writeString(java, "#!/bin/sh\nexit 9\n").toFile().setExecutable(true))
        .isTrue();
    Files.writeString(newest.resolve("release"), "JAVA_VERSION=\"25.0.1\"\n");
    Files.createSymbolicLink(
        Files.createDirectory(directory.resolve(".jdks")).resolve("ours"),
        Path.of(System.getProperty("java.home")));

    Map<String, String> environment =
        Map.of("JAVA_HOME", newest.toString(), "HOME", directory.toString());
    assertThat(kinetic(environment, "--version").finish().succeeded().err())
        .hasLineCount(1)
        .contains("is Java 25, so Kinetic uses");
  }

  @Test
  void itRefusesAHeapThatJavaWouldNotUnderstand() throws Exception {
    Command.Result result =
        kinetic(Map.of(), "run", scenario, "--conf", "spark.driver.memory=1.5g").finish();
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("spark.driver.memory must be a whole size");
  }

  @Test
  void aSignalInAShuffledRunGetsOneLine() throws Exception {
    Command run =
        kinetic(
            Map.of(),
            "simulate",
            scenario,
            "--set=simulation={ agents = 20000, steps = 50000, partitions = 4 }",
            "--set=simulation.steps-per-shuffle=1");
    run.awaitLine("step [1-9]");
    run.terminate();
    Command.Result result = run.finish();
    assertThat(result.exitCode()).isEqualTo(128 + 15);
    List<String> others =
        result.err().lines().filter(l -> !l.matches("Preparing.*|.*: (started|step ).*")).toList();
    assertThat(others)
        .containsExactly(
            "kinetic: interrupted. The same command resumes from the last checkpoint.");
  }
}
