package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigObject;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.networks.TrainedFor;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads the block {@code controllers}. */
final class ControllerKeys {
  private static final String BLOCK = "controllers";
  private static final String FORMULA = "formula";
  private static final String FROM = "from";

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
      controllers.put(name, read(name, section.section(name, "formula = \"-x\""), problem));
    }
    return controllers;
  }

  /**
   * Records each parameter that only laws use, such as a gain, as theirs and not as the model's. To
   * change it then outdates neither a network nor another controller's simulation.
   */
  static ResolvedKeys withGainsApart(
      ResolvedKeys keys, Problem problem, Map<String, ControllerSettings> controllers) {
    Map<String, String> values = new TreeMap<>(keys.values());
    controllers.forEach(
        (name, settings) -> {
          if (settings instanceof ControllerSettings.Written law) {
            for (String parameter : law.in(problem).formulas().parameters()) {
              if (!mattersBeyondLaws(parameter, problem, keys)) {
                String key = "model.parameters." + parameter;
                values.remove(key);
                values.put(ResolvedKeys.gain(name, parameter), keys.values().get(key));
              }
            }
          }
        });
    return new ResolvedKeys(values);
  }

  private static boolean mattersBeyondLaws(String parameter, Problem problem, ResolvedKeys keys) {
    return keys.values().containsKey("uncertain." + parameter)
        || keys.without(BLOCK).use(parameter, problem.model());
  }

  private static ControllerSettings read(String name, Section controller, Problem problem) {
    // HOCON merges blocks, but a kind from the command line is meant to replace the file's.
    boolean hasBoth = controller.has(FORMULA) && controller.has(FROM);
    if (hasBoth && controller.isOverride(FORMULA) == controller.isOverride(FROM)) {
      throw controller.error(FROM, "cannot stand beside formula; a controller is one or the other");
    }
    if (hasBoth ? controller.isOverride(FROM) : controller.has(FROM)) {
      return borrowed(controller, problem);
    }
    controller.require(FORMULA, "give a law such as \"-x\", or a stored network's folder as from");
    return written(BLOCK + "." + name + "." + FORMULA, controller, problem);
  }

  private static ControllerSettings written(String key, Section controller, Problem problem) {
    int dimension = problem.shape().dimension();
    List<String> texts =
        controller.unrecorded(
            FORMULA, value -> Values.perAxis(Values.list(value, Values::text), dimension));
    controller.resolve(FORMULA, ModelKeys.collapse(texts));
    var law =
        new ControllerSettings.Written(texts.stream().map(text -> new Formula(key, text)).toList());
    try {
      law.in(problem);
    } catch (FormulaException fault) {
      throw controller.error(FORMULA, Values.explain(fault));
    }
    return law;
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
    return new ControllerSettings.Borrowed(new UserFile(path).absoluteName(), file);
  }

  private static String text(String path) {
    try {
      return new UserFile(path).readText(ControllerSettings.Borrowed.MOST_BYTES);
    } catch (InputException unreadable) {
      throw new InputException(
          unreadable.getMessage() + ". Name a network's own folder, such as runs/a/networks/policy",
          unreadable);
    }
  }
}
