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
  static Archive unpackInto(Path directory) throws IOException, InterruptedException {
    Path file = Path.of(System.getProperty("kinetic.archive"));
    Path folder = Files.createDirectories(directory.resolve("my tools"));
    new Command(folder, Map.of(), List.of("tar", "-xf", file.toString())).finish().succeeded();
    return new Archive(folder.resolve(file.getFileName().toString().replace(".tar.gz", "")));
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
