package dev.kinetic.spark.stage;

import static org.assertj.core.api.Assertions.fail;

import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An empty run folder with an awkward name, and runners that must not start Spark. */
abstract class FolderFixture {
  Path root;
  RunFolder folder;
  StageRunner refusing;
  StageRunner overwriting;

  @BeforeEach
  void openFolder(@TempDir Path directory) {
    root = directory.resolve("my run [1] {a,b}* 50% 12:00");
    folder = LocalSpark.folder(root);
    refusing = runner(folder, OnChange.REFUSE);
    overwriting = runner(folder, OnChange.OVERWRITE);
  }

  static StageRunner runner(RunFolder folder, OnChange onChange) {
    return new StageRunner(
        new StageContext(folder, () -> fail("Spark was started"), Progress.silent()), onChange);
  }

  /** The text of every file but the manifest. */
  static Map<String, String> contents(Path output) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(output)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(output.relativize(file).toString(), Files.readString(file));
      }
    }
    contents.remove("_manifest.json");
    return contents;
  }

  /** What {@link TextStage} writes. */
  static Map<String, String> written(int value) {
    String text = Integer.toString(value);
    return Map.of("a.txt", text, "inner/b.txt", text, "only-" + value + ".txt", text);
  }
}
