package dev.kinetic.submit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The distribution archive, unpacked outside the checkout, in a folder with a space in its name.
 */
record Archive(Path home) {
  private static Archive shared;

  /** It is unpacked once for all tests, which must not change it. */
  static synchronized Archive unpacked() throws IOException, InterruptedException {
    if (shared == null) {
      Path file = Path.of(System.getProperty("kinetic.archive"));
      Path folder = Files.createDirectories(Command.SCRATCH.resolve("my tools"));
      new Command(folder, Map.of(), List.of("tar", "-xf", file.toString())).finish().succeeded();
      shared = new Archive(folder.resolve(file.getFileName().toString().replace(".tar.gz", "")));
    }
    return shared;
  }

  Path applicationJar() {
    return home.resolve("lib/kinetic.jar");
  }

  Path sparkJars() {
    return home.resolve("lib/spark");
  }

  Path launcher() {
    return home.resolve("submit/kinetic");
  }

  List<String> line(String... arguments) {
    return Stream.concat(Stream.of(launcher().toString()), Stream.of(arguments)).toList();
  }
}
