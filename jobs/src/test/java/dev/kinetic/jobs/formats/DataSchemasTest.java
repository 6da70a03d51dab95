package dev.kinetic.jobs.formats;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataSchemasTest {
  private static final String TINY =
      """
      samples { count = 200, test-count = 50 }
      simulation { agents = 50, steps = 4, snapshot-every = 2 }
      """;

  @TempDir Path directory;

  private Path launch(String command, String scenario, String... options) throws IOException {
    Path file = Files.writeString(Files.createTempFile(directory, "", ".conf"), TINY + scenario);
    Path out = Files.createTempDirectory(directory, "run");
    kinetic(command, file, "--out", out, List.of(options)).succeeded();
    return out;
  }

  @Test
  void everyFileHasASchemaAndEverySchemaAFile() throws IOException {
    DataSchemas schemas = new DataSchemas(Manifest.FORMAT);
    Files.writeString(directory.resolve("agents.csv"), "id,x1,x2,v1,v2\na,0,0,1,2\nb,1,1,0,0\n");
    String firstOrder =
        """
        model.name = sznajd, mean-field.cells = 20, optimum { clouds = 2, agents = 8 }
        networks.gain { learns = gain, training.epochs = 1 }
        uncertain.beta = [-2, 0], robustness { draws = 2, agents = 16 }
        """;
    String secondOrder =
        """
        model { name = cucker-smale, dimension = 2 }, simulation.initial.file = agents.csv
        networks.u { training.epochs = 1, layers = [{ type = lstm, units = 3 }, { units = 2 }] }
        """;
    String problem =
        """
        model { name = cucker-smale, dimension = 2, traits { mass = 1, leader = 0 }, noise = 0.1 }
        cost.control-l1 = 0.1, simulation.initial.file = agents.csv
        observables { momentum = "mean(mass * v1)", energy = "mean(mass * speed^2)" }
        networks.policy { learns = policy, training { epochs = 2, batch-size = 8 } }
        """;
    schemas.check(
        launch("run", problem), "second order", "traits", "observables", "an l1 price", "policy");
    schemas.check(launch("run", firstOrder), "first order", "isotropic model", "pair network");
    schemas.check(launch("run", secondOrder), "second order", "isotropic model", "pair network");
    String opinions =
        """
        model.name = sznajd, mean-field { cells = 20, controllers = [none] }, cost.control-l1 = 0.1
        observables { momentum = "mean(x1)", energy = "mean(x1^2)" }
        """;
    schemas.check(launch("mean-field", opinions), "observables", "an l1 price");
    schemas.check(
        launch("sweep", opinions, "--vary=cost.control-weight=1,2"),
        "first order",
        "observables",
        "an l1 price",
        "a key other than the seed is varied");
    Files.writeString(
        directory.resolve("tracks.csv"),
        "frame,id,x,y\n0,a,0,0\n0,b,1,1\n1,a,1,0\n1,b,1,2\n2,a,2,1\n2,b,2,2\n");
    String recorded =
        """
        model { name = cucker-smale, dimension = 2, traits { mass = 1, leader = 0 } }
        calibration { file = tracks.csv, fit = strength }
        """;
    schemas.check(launch("calibrate", recorded), "second order", "traits");

    assertThat(schemas.unseen()).isEmpty();
  }
}
