package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.ShippedFiles;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Reads the block {@code calibration}. */
final class CalibrationKeys {
  private static final String BLOCK = "calibration";
  private static final int MOST_PARAMETERS = 64;
  private static final int MOST_FRAMES_APART = 1_000_000;

  /** The keys that name a file or a folder, which the fitted scenario must find from elsewhere. */
  private static final String PATH_KEY = "simulation\\.initial\\.file|controllers\\.[^.]+\\.from";

  private CalibrationKeys() {}

  /** Call it when all other keys are resolved. */
  static Optional<CalibrationSettings> read(Section root, ModelKeys.Chosen chosen) {
    if (!root.has(BLOCK)) {
      return Optional.empty();
    }
    Section block = root.section(BLOCK, "file = tracks.csv, fit = [strength]");
    block.require("file", "it names the recording, with a row for each agent in each frame");
    block.require("fit", "it lists the parameters to fit, as in fit = [strength, beta]");
    String path = block.path("file");
    block.resolve("file", path);
    Initial.Reading reading = InitialFileKeys.read(block, BLOCK, chosen.problem().shape(), false);
    List<String> fit = block.list("fit", List.of(), Values::text);
    if (fit.isEmpty() || fit.size() > MOST_PARAMETERS || Set.copyOf(fit).size() < fit.size()) {
      throw block.error("fit", "must name from 1 to " + MOST_PARAMETERS + " parameters, each once");
    }
    ResolvedKeys keys = root.resolvedKeys();
    List<String> moving = moving(chosen, keys);
    for (String name : fit) {
      if (!moving.contains(name)) {
        throw block.error(
            "fit",
            (chosen.parameters().containsKey(name)
                    ? "no formula of the drift or the noise uses "
                        + name
                        + ", so no recording can tell its value"
                    : "no formula uses " + name + ", and model.parameters gives it no start")
                + Spelling.suggestion(name, moving));
      }
    }
    int every = block.integer("every", 1, 1, MOST_FRAMES_APART);
    return Optional.of(
        new CalibrationSettings(new Initial.File(path, reading), fit, every, written(root, keys)));
  }

  /** The parameters that may move an agent which nobody steers. */
  private static List<String> moving(ModelKeys.Chosen chosen, ResolvedKeys keys) {
    ResolvedKeys motion = keys.under("model").without("model.actuation");
    return chosen.parameters().keySet().stream()
        .filter(name -> motion.use(name, chosen.model()))
        .toList();
  }

  private static Map<String, String> written(Section root, ResolvedKeys keys) {
    Map<String, String> written = new LinkedHashMap<>();
    flatten(root, List.of(), written);
    written.keySet().removeIf(key -> key.startsWith(BLOCK + "."));
    written.replaceAll(
        (key, value) ->
            key.matches(PATH_KEY) ? absolute(keys.values().getOrDefault(key, value)) : value);
    return written;
  }

  /** Adds each value under a block, in the order of the lines. */
  private static void flatten(Section block, List<String> path, Map<String, String> into) {
    for (String key : block.keys()) {
      List<String> inner = Stream.concat(path.stream(), Stream.of(key)).toList();
      ConfigValue value = Objects.requireNonNull(block.source().block().get(key));
      if (value instanceof ConfigObject child && !Section.root(child).keys().isEmpty()) {
        flatten(Section.root(child), inner, into);
      } else {
        into.put(ConfigUtil.joinPath(inner), value.render(ConfigRenderOptions.concise()));
      }
    }
  }

  /** A path in JSON, as it is known to the machine that started the command. */
  private static String absolute(String json) {
    String path = ConfigUtil.splitPath(json).get(0);
    return ConfigUtil.quoteString(
        StringUtils.removeStart(new UserFile(path).absoluteName(), ShippedFiles.PREFIX));
  }
}
