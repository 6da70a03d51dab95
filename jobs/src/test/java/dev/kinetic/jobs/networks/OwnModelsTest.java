package dev.kinetic.jobs.networks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.stored.StoredNetwork;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Networks for models that are not the paper's. */
class OwnModelsTest {
  private static final String NETWORKS =
      """
      samples { count = 4000, test-count = 32 }
      networks {
        u.layers = [{ units = 32, activation = elu }, { units = 32, activation = elu }]
        u.training { epochs = 24, epochs-per-round = 24, batch-size = 64 }
        state = ${networks.u} { learns = next-state }
      }
      """;

  @TempDir Path directory;

  @Test
  void formulaModelWithEveryTermAndTargetGetsEveryKind() {
    Run run =
        Run.of(
                directory,
                NETWORKS,
                """
                networks.gain = ${networks.u} { learns = gain }
                model {
                  name = custom, order = 2, dimension = 1, parameters.pull = 2
                  self = "1 - 3 * speed^2", attraction = "pull"
                  alignment = "(3 + 2 * x1) / (1 + r^2)"
                }
                cost { target = 0.5, control-weight = 0.1 }
                """)
            .evaluate();
    assertLearned(run);
  }

  @Test
  void denseModelGetsControlAndNextStateNetworks() {
    assertLearned(
        Run.of(directory, NETWORKS, "model { name = anisotropic, dimension = 2 }").evaluate());
  }

  @Test
  void denseModelIsRefusedGainNetworksAtTheirLine() {
    assertThatThrownBy(
            () -> Run.of(directory, "model.name = anisotropic", "networks.gain.learns = gain"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("scenario.conf:2", "networks.gain.learns", "isotropic");
  }

  private static void assertLearned(Run run) {
    for (String name : run.scenario.networks().keySet()) {
      assertThat(run.score(name, "mre_percent"))
          .as(name)
          .isLessThan(run.score(name, "linear_mre_percent") / 2);
      assertThat(run.score(name, "diverged_share")).as(name).isZero();
    }
    Model rebuilt =
        StoredNetwork.load(Path.of(run.folder.path("networks/u").toUri())).problem().model();
    assertThat(exactControl(rebuilt))
        .containsExactly(exactControl(run.scenario.model()), within(0.0));
  }

  private static double[] exactControl(Model model) {
    double[] state = new Random(1).doubles(2L * model.shape().width()).toArray();
    return new ClosedLoop(model, Controllers.exact(model)).step(state, 0.05).control();
  }
}
