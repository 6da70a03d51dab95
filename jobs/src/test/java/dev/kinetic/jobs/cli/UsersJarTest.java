package dev.kinetic.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's model through the real launcher, on a machine whose locale is Turkish. */
class UsersJarTest {
  private static final String MODEL =
      """
      import dev.kinetic.core.model.*;
      import java.util.Map;

      public class Damped implements ModelProvider {
        public String name() { return "damped"; }
        public int order() { return 1; }
        public Map<String, Double> defaultParameters() { return Map.of("rate", 1.0); }
        public DenseLaw newLaw(int d, Map<String, Double> parameters) {
          double rate = FACTOR * parameters.get("rate");
          return (state, dt, a, b) -> {
            for (int i = 0; i < 2 * d; i++) a[i][i] -= dt * rate;
          };
        }
      }
      """;

  private static final String REST =
      """
      cost { target = 0, control-weight = 0.5 }
      simulation { steps = 5, partitions = 2, controllers = EXACT, initial.file = "agents.csv" }
      mean-field.controllers = []
      """;

  @TempDir Path folder;

  @Test
  void aModelInAJarCostsWhatItsFormulaDoes() throws Exception {
    StringBuilder agents = new StringBuilder("ID;X\n");
    for (int agent = 1; agent <= 600; agent++) {
      agents.append("I").append(agent).append(";0,").append(agent).append('\n');
    }
    write("agents.csv", agents.toString());
    write("java.conf", "model { name = damped, dimension = 1, parameters.rate = 1.5 }\n" + REST);
    Path formula =
        write(
            "formula.conf",
            "model { name = custom, order = 1, dimension = 1, self = -1.5 }\n" + REST);
    buildJar(1);

    Outcome run = launch("run", "java.conf", "--jars", "my model.jar").succeeded();
    Outcome.kinetic("run", formula, "--out", folder.resolve("formula")).succeeded();

    assertThat(cost("runs/java")).isCloseTo(cost("formula"), withinPercentage(1e-7));
    assertThat(run.out()).containsPattern("exact +600 +5 +0\\.\\d+ ");

    buildJar(2);
    assertThat(launch("run", "java.conf", "--jars", "my model.jar").refusal())
        .contains("model.code was");
    assertThat(Outcome.kinetic("check", folder.resolve("java.conf")).refusal())
        .contains("java.conf:1: model.name", "--jars");
  }

  private double cost(String run) throws IOException {
    JsonNode summary = Outcome.kinetic("summary", folder.resolve(run), "--json").json();
    return summary.at("/simulations/exact/cost").asDouble(Double.NaN);
  }

  private void buildJar(int factor) throws IOException {
    Path source = write("Damped.java", MODEL.replace("FACTOR", Integer.toString(factor)));
    write("classes/META-INF/services/dev.kinetic.core.model.ModelProvider", "Damped\n");
    String classes = folder.resolve("classes").toString();
    tool("javac", "-proc:none", "-cp", classPath(), "-d", classes, source.toString());
    tool("jar", "-cf", folder.resolve("my model.jar").toString(), "-C", classes, ".");
  }

  private static void tool(String name, String... arguments) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  private Outcome launch(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(install().toString()));
    command.addAll(List.of(arguments));
    Path err = folder.resolve("err.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectError(err.toFile());
    builder
        .environment()
        .put("KINETIC_JAVA_OPTS", "-Duser.language=tr -Duser.country=TR -XX:TieredStopAtLevel=1");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), out, Files.readString(err));
  }

  /** The launcher in an installation whose one jar only points at the classes under test. */
  private Path install() throws IOException {
    Path home = folder.resolve("kinetic");
    Path launcher = home.resolve("submit/kinetic");
    if (Files.notExists(home)) {
      Files.createDirectories(launcher.getParent());
      Files.copy(
          Outcome.HOME.resolve("submit/kinetic"), launcher, StandardCopyOption.COPY_ATTRIBUTES);
      Files.createSymbolicLink(home.resolve("conf"), Outcome.HOME.resolve("conf"));
      Manifest manifest = new Manifest();
      manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
      manifest
          .getMainAttributes()
          .putValue(
              "Class-Path",
              Arrays.stream(classPath().split(File.pathSeparator, -1))
                  .filter(entry -> !entry.isEmpty())
                  .map(entry -> Path.of(entry).toUri().toString())
                  .collect(Collectors.joining(" ")));
      Path jar = Files.createDirectory(home.resolve("lib")).resolve("kinetic.jar");
      new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }
    return launcher;
  }

  private static String classPath() {
    return System.getProperty("java.class.path");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
