package dev.kinetic.jobs.cli;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static dev.kinetic.jobs.cli.Outcome.shipped;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.jobs.Stages;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Neighbours and all partners through the commands, against scripts in Numba and NumPy. */
class NeighbourCasesTest {
  @TempDir Path folder;

  /**
   * From jobs/benchmarks/peers/numba_vicsek.py 4096 32 SIGMA 2000. At sigma = 2, seven of its runs
   * gave 0.75 to 0.79.
   */
  @ParameterizedTest
  @CsvSource({"1, 0.93, 0.03", "2, 0.77, 0.05", "3, 0.20, 0.08", "4, 0.09, 0.03"})
  void noiseEndsVicseksOrder(int sigma, double order, double chance) {
    simulate(shipped("vicsek"), "--set", "model.parameters.sigma=" + sigma);
    assertThat(column("stats", "order").skip(1001).average().orElseThrow())
        .isCloseTo(order, within(chance));
  }

  /** With one random partner, one agent in six ends within 0.03 of another. */
  @Test
  void boidsThatSeeAllPartnersNeverCollide() throws IOException {
    Outcome run =
        simulate(
            write(
                """
                model {
                  name = custom, order = 2, dimension = 2
                  self = "2 * (1 - speed^2)", alignment = "2 * exp(-r^2)"
                  attraction = "0.5 - 200 * max(1 - r / 0.1, 0) / max(r, 1e-6)"
                }
                simulation {
                  agents = 200, dt = 0.01, steps = 1000, controllers = [none], partners = all
                  initial { position.uniform = [-1, 1], velocity.normal { mean = [1, 0], std = 0.3 } }
                }
                observables.touching = "mean(others(1, 0.03) > 0)"
                """));
    assertThat(run.err()).doesNotContain("warning");
    assertThat(column("stats", "touching").findFirst().orElseThrow()).isPositive();
    assertThat(column("stats", "touching").skip(900).max().orElseThrow()).isZero();
  }

  /** NumPy gave 0.86 at this density, in a box twice as wide. Random pairs give under 0.1. */
  @Test
  void headingsAlignUnderAllPartners() throws IOException {
    simulate(
        write(
            """
            model {
              name = custom, order = 1, dimension = 3, noise = [0, 0, "sqrt(0.4)"]
              force = ["0.5 * cos(x3)", "0.5 * sin(x3)",
                "(x1 - x1_other)^2 + (x2 - x2_other)^2 < 1 ? 64 / pi * sin(x3_other - x3) : 0"]
              domain { box = [[0, 8], [0, 8], [0, 6.283185307179586]], boundary = periodic }
            }
            simulation {
              agents = 1024, dt = 0.05, steps = 150, controllers = [none], partners = all
              initial.position.uniform = [[0, 8], [0, 8], [0, 1]]
            }
            observables.order = "hypot(mean(cos(x3)), mean(sin(x3)))"
            """));
    assertThat(column("stats", "order").skip(100).average().orElseThrow())
        .isCloseTo(0.86, within(0.04));
  }

  /** By hand: the first two are neighbours across the end of the circle, 0.3 apart. */
  @Test
  void agentsOfAFileTakeTheStepOfTheNBodySystem() throws IOException {
    Path scenario =
        write(
            """
            model { name = custom, order = 1, dimension = 1, force = "others(x_other - x, 0.5) + mean(x)" }
            model.domain { box = [0, 10], boundary = periodic }
            simulation { dt = 0.1, steps = 1, controllers = [none] }
            """);
    Path agents = Files.writeString(folder.resolve("agents.csv"), "x1\n0.1\n9.8\n5.1\n");
    simulate(scenario, "--initial", agents);
    assertThat(column("agents", "x1").toArray())
        .containsExactly(new double[] {0.585, 0.315, 5.6}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model.alignment = 1                                      | under none, exact: not the exact N-agent system: each agent meets one random partner
          model.alignment = 1, simulation.partners = all           | under none, exact: the exact N-agent system
          model.alignment = 1, simulation.partners = all           | under none: 999 pairs an agent and step
          model.force = "others(1, 0.5)"                           | under none: the exact N-agent system
          model.force = "others(1, 0.5)"                           | under exact: not the exact N-agent system
          model.force = "others(1, 100)"                           | 999 pairs an agent and step
          model.force = "mean(x)", simulation.island-size = 100    | under none: not the exact N-agent system: each agent sees only a random island of 100,
          model.force = "mean(x)", simulation.agents = 1e6         | island of 65,536,
          model.force = "others(1, 1e-6)", simulation.agents = 1e6 | under none: the exact N-agent system
          """)
  void checkNamesTheSystemAndItsCost(String keys, String line) throws IOException {
    assertThat(kinetic("check", onALine(keys)).succeeded().out()).contains(line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          model.alignment = 1, simulation { partners = all, agents = 1e7 } | simulation.partners = one
          model.force = "others(x_other)", simulation.agents = 1e7         | a short range in every others
          model.force = "others(x_other, 0.5)", simulation.agents = 1e7    | simulation.island-size =
          simulation.island-size = 1                                       | simulation.island-size: must be a whole number from 2
          simulation.island-size = big                                     | must be auto, all or a count of agents
          simulation.partners = many                                       | simulation.partners: must be one of one, all
          """)
  void tooManyPairsAndBadKeysAreRefusedBeforeAnyWork(String keys, String cause) throws IOException {
    assertThat(kinetic("run", onALine(keys), "--out", folder.resolve("run")).refusal())
        .contains(cause);
    assertThat(folder.resolve("run")).doesNotExist();
  }

  private Path onALine(String keys) throws IOException {
    return write(
        "model { name = custom, order = 1, dimension = 1 }, simulation.agents = 1000\n" + keys);
  }

  private Path write(String scenario) throws IOException {
    return Files.writeString(folder.resolve("scenario.conf"), scenario);
  }

  private Outcome simulate(Path scenario, Object... options) {
    return kinetic("simulate", scenario, "--out", folder.resolve("run"), List.of(options))
        .succeeded();
  }

  private DoubleStream column(String table, String name) {
    RunFolder run = Stages.folder(folder.resolve("run"));
    DoubleStream.Builder values = DoubleStream.builder();
    try (TableReader rows =
        Tables.read(run.storage(), run.path("simulations/none/" + table), name)) {
      while (rows.next()) {
        values.add(rows.getDouble(0));
      }
    }
    return values.build();
  }
}
