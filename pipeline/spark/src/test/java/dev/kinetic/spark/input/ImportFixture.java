package dev.kinetic.spark.input;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.population.StoredPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.RunFolder;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;

/** Imports files into fresh run folders, with the settings that a test gives to the fields. */
abstract class ImportFixture {
  @TempDir Path folder;

  Shape shape = new Shape(2, 2);
  List<Double> traitDefaults = List.of();
  Map<Integer, Interval> walls = Map.of();
  List<String> header = List.of();
  Map<String, String> columns = Map.of();
  Map<String, List<String>> where = Map.of();
  boolean allFrames;
  double timePerFrame;
  double scale = 1;
  boolean skipsIncomplete;
  Domain domain = Domain.UNBOUNDED;

  /** Those of the last import. */
  List<String> warnings = List.of();

  private int runs;

  ImportPopulation stage(RunFolder run, Object location) {
    Initial.Reading reading =
        new Initial.Reading(
            "simulation.initial",
            header,
            columns,
            where,
            allFrames,
            timePerFrame,
            scale,
            skipsIncomplete);
    WantedAgents wanted = new WantedAgents(shape, traitDefaults, walls, reading, false);
    return new ImportPopulation(
        run, location.toString(), wanted, domain, new ResolvedKeys(Map.of()));
  }

  StoredPopulation load(Path file) {
    Path run = folder.resolve("run-" + ++runs);
    warnings = LocalSpark.run(run, stage(LocalSpark.folder(run), file)).warnings();
    return StoredPopulation.open(LocalSpark.folder(run), shape);
  }

  void assertRefused(Path file, String... phrases) {
    assertThatThrownBy(() -> load(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(phrases);
  }

  static double[] rows(StoredPopulation population) {
    double[] rows = new double[population.size() * population.shape().rowWidth()];
    population.read(0, population.size(), rows);
    return rows;
  }

  static long[] ids(StoredPopulation population) {
    long[] ids = new long[population.size()];
    population.readIds(0, ids.length, ids);
    return ids;
  }

  static String[] textIds(StoredPopulation population) {
    String[] ids = new String[population.size()];
    population.readIds(0, ids.length, ids);
    return ids;
  }

  /** One of the files that the README of the test resources' populations describes. */
  static Path sample(String name) throws URISyntaxException {
    return Path.of(ImportFixture.class.getResource("/populations/" + name).toURI());
  }

  Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  Path parquet(String name, String selected) {
    Path table = folder.resolve(name);
    LocalSpark.session()
        .sql("select " + selected + " from range(0, 2, 1, 1)")
        .write()
        .parquet(table.toString());
    return table;
  }
}
