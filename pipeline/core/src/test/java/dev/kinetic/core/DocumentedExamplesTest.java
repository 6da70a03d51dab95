package dev.kinetic.core;

import static dev.kinetic.core.Closeness.error;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the Java in the manual, as a reader would. */
class DocumentedExamplesTest {
  private static final Cost COST = new Cost(List.of(1.0, 0.0), 0.01);
  private static final String VORTEX = "java\nimport dev.kinetic.core.InputException";

  @TempDir Path folder;

  /** The printed control was checked by the scalar Riccati recursion of each mode. */
  @Test
  void theLibraryExamplePrintsWhatThePageShows() throws Exception {
    compile("Flock", block("library.md", "java"));
    assertThat(printedBy("Flock")).isEqualToNormalizingNewlines(block("library.md", "text"));
  }

  /** Release 1.0.0 stored this network, and its `control` printed these values. */
  @Test
  void theStoredNetworkExampleRunsOnTheCoreAlone() throws Exception {
    compile("Steer", block("library.md", "java\nimport dev.kinetic.core.stored"));
    Path network =
        Path.of(
            System.getProperty("kinetic.home"),
            "jobs/src/test/resources/format-1/run/networks/gain");
    double[] control =
        Arrays.stream(
                printedBy("Steer", network.toString())
                    .strip()
                    .replaceAll("[\\[\\]]", "")
                    .split(","))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(error(control, new double[] {0.83752254, -5.36185419})).isLessThan(1e-5);
  }

  @Test
  void theJavaModelIsFoundInItsJarAndRunsUnderAnotherLoader() throws Exception {
    compile("Vortex", block("library.md", VORTEX));
    Path jar = pack("Vortex");
    assertThat(Models.names()).doesNotContain("vortex");
    try (URLClassLoader driver = open(jar);
        URLClassLoader executor = open(jar)) {
      assertThat(within(driver, Models::names)).contains("vortex", "anisotropic", "sznajd");
      assertThatThrownBy(
              () -> within(driver, () -> Models.dense("vortex", 1, Cost.consensus(1), Map.of())))
          .hasMessage("a vortex needs two dimensions or more");
      Model made = within(driver, () -> Models.dense("vortex", 2, COST, Map.of("spin", 2.0)));
      Model model = (Model) ship(made, executor);
      Controller exact = (Controller) ship(Controllers.exact(made), executor);

      double[] state = {0, 0, 1, 0, 1, 0, 0, 1};
      double[] free = new ClosedLoop(model, Controllers.none()).step(state, 0.1).next();
      assertThat(error(free, new double[] {0.1, 0, 1, 0.1, 1, 0.2, -0.1, 1})).isLessThan(1e-15);
      double[] last = new ClosedLoop(model, exact).follow(state, 0.1, 100).get(99).next();
      assertThat(error(Arrays.copyOfRange(last, 4, 8), new double[] {1, 0, 1, 0})).isLessThan(1e-9);
    }
  }

  @Test
  void aJarWithATakenNameOrAMissingClassIsRefused() throws Exception {
    compile("Vortex", block("library.md", VORTEX).replace("\"vortex\"", "\"sznajd\""));
    try (URLClassLoader taken = open(pack("Vortex"));
        URLClassLoader missing = open(pack("Absent"))) {
      assertThatThrownBy(() -> within(taken, Models::names))
          .isInstanceOf(InputException.class)
          .hasMessage("Vortex names its model 'sznajd', but another model has that name");
      assertThatThrownBy(() -> within(missing, Models::names))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("Absent not found");
    }
  }

  /** The page's first fenced block in a language. */
  private static String block(String page, String language) throws IOException {
    String text = Files.readString(Path.of(System.getProperty("kinetic.home"), "docs", page));
    int start = text.indexOf('\n', text.indexOf("```" + language)) + 1;
    return text.substring(start, text.indexOf("```", start));
  }

  private String printedBy(String program, String... arguments) throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream original = System.out;
    try (URLClassLoader loader = open(pack(""))) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      loader.loadClass(program).getMethod("main", String[].class).invoke(null, (Object) arguments);
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8);
  }

  private void compile(String name, String source) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    run("javac", "-proc:none", "-d", folder.resolve("classes").toString(), file.toString());
  }

  private Path pack(String provider) throws IOException {
    Path classes = folder.resolve("classes");
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve(ModelProvider.class.getName()), provider);
    Path jar = folder.resolve("user" + provider + ".jar");
    run("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
    return jar;
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  private static URLClassLoader open(Path jar) throws IOException {
    return new URLClassLoader(new URL[] {jar.toUri().toURL()}, Model.class.getClassLoader());
  }

  private static <T> T within(ClassLoader loader, Supplier<T> action) {
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    Thread.currentThread().setContextClassLoader(loader);
    try {
      return action.get();
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }

  /** Sends an object as Spark sends it to an executor. */
  private static Object ship(Object value, ClassLoader loader) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type) throws ClassNotFoundException {
            return Class.forName(type.getName(), false, loader);
          }
        }) {
      return in.readObject();
    }
  }
}
