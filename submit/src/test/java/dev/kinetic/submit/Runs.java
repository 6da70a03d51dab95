package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Reads and compares run folders. */
record Runs(Configuration hadoop) {
  /** The whole pipeline at a tiny size. */
  static final String SMALL =
      Path.of("src/test/resources/scenario/small.conf").toAbsolutePath().toString();

  /**
   * For OPENBLAS_CORETYPE on both sides of a comparison. A pair network's last bits follow the
   * kernels of OpenBLAS, and this kind runs on any x86-64.
   */
  static final String BLAS_KERNELS = "Prescott";

  /** Agents for {@link #SMALL}, with ids of their own. */
  static Path writePopulation(Path directory) throws IOException {
    Random random = new Random(1);
    Stream<String> rows =
        IntStream.range(0, 3001)
            .mapToObj(
                agent ->
                    random
                        .doubles(6, -1, 1)
                        .mapToObj(Double::toString)
                        .collect(Collectors.joining(",", "bird" + agent + ",", "")));
    return Files.write(
        directory.resolve("birds.csv"),
        Stream.concat(Stream.of("id,x1,x2,x3,v1,v2,v3"), rows).toList());
  }

  RunFolder folder(String location) {
    return RunFolder.open(location, hadoop);
  }

  List<Manifest> manifests(String location) {
    RunFolder folder = folder(location);
    return folder.outputs().stream().map(folder::require).toList();
  }

  /** A boxed double equals another only if all its bits do. */
  List<List<Object>> rows(String location, String table) {
    RunFolder folder = folder(location);
    List<List<Object>> rows = new ArrayList<>();
    try (TableReader reader = Tables.read(folder.storage(), folder.path(table))) {
      while (reader.next()) {
        rows.add(reader.columns().stream().map(column -> cell(reader, column)).toList());
      }
    }
    assertThat(rows).isNotEmpty();
    return rows;
  }

  void assertSameSimulation(String controller, String location, String reference) {
    for (String name : List.of("agents", "stats", "density")) {
      String table = "simulations/" + controller + "/" + name;
      assertThat(rows(location, table)).as(table).isEqualTo(rows(reference, table));
    }
  }

  /** For two runs of {@link #SMALL}. */
  void assertSamePipeline(String location, String reference) {
    assertThat(manifests(location))
        .map(Manifest::output)
        .isEqualTo(folder(reference).outputs())
        .contains("fit", "population");
    for (String table : List.of("samples", "fit", "optimum")) {
      assertThat(rows(location, table)).as(table).isEqualTo(rows(reference, table));
    }
    for (String controller : List.of("exact", "gain", "policy")) {
      assertSameSimulation(controller, location, reference);
    }
  }

  private static Object cell(TableReader reader, Column column) {
    return column.type() == Column.Type.STRING
        ? reader.getString(column.name())
        : reader.getDouble(column.name());
  }
}
