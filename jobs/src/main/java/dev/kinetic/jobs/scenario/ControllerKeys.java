package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigObject;
import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.networks.TrainedFor;
import dev.kinetic.spark.settings.ControllerSettings;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads the block {@code controllers}. */
final class ControllerKeys {
  private static final String BLOCK = "controllers";
  private static final String FROM = "from";
  private static final int MOST_BYTES = 1 << 28;

  private ControllerKeys() {}

  static Map<String, ControllerSettings> read(
      Section root, Problem problem, Collection<String> networks) {
    if (root.has(BLOCK) && !root.unrecorded(BLOCK, ConfigObject.class::isInstance)) {
      throw root.error(
          BLOCK,
          "must be a block, like controllers.mine.formula = \"-x\"; a list of names belongs under"
              + " simulation.controllers");
    }
    Section section = root.section(BLOCK);
    Map<String, ControllerSettings> controllers = new LinkedHashMap<>();
    for (String name : Names.ofControllers(root, BLOCK, section, networks)) {
      controllers.put(name, read(section.section(name, "formula = \"-x\""), problem));
    }
    return controllers;
  }

  private static ControllerSettings read(Section controller, Problem problem) {
    controller.require(FROM, "");
    return borrowed(controller, problem);
  }

  /** The hash of the file stands for it, so that moving a network outdates nothing. */
  private static ControllerSettings borrowed(Section controller, Problem problem) {
    String given = controller.path(FROM);
    String path =
        given.endsWith("/" + NetworkFile.NAME) || given.equals(NetworkFile.NAME)
            ? given
            : given.replaceFirst("/*$", "/" + NetworkFile.NAME);
    String json = controller.at(FROM, () -> text(path));
    NetworkFile file = controller.at(FROM, () -> NetworkFile.parse(json, path));
    controller.at(FROM, () -> TrainedFor.borrow(file, problem));
    controller.resolve(FROM, given);
    controller.resolve(ControllerSettings.Borrowed.HASH, DigestUtils.sha256Hex(json));
    return new ControllerSettings.Borrowed(path, file);
  }

  private static String text(String path) {
    try {
      return new UserFile(path).readText(MOST_BYTES);
    } catch (InputException unreadable) {
      throw new InputException(
          unreadable.getMessage() + ". Name a network's own folder, such as runs/a/networks/policy",
          unreadable);
    }
  }
}
