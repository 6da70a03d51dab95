package dev.kinetic.jobs.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigResolveOptions;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.Scenario;
import java.util.List;

/** A scenario as it was written, with any overrides laid over it. Immutable. */
public final class ScenarioFile {
  private final String name;
  private final Config config;
  private final Sources sources;

  private ScenarioFile(String name, Config config, Sources sources) {
    this.name = name;
    this.config = config;
    this.sources = sources;
  }

  /** Parses a local file or a Hadoop path with its scheme, and the files that it includes. */
  public static ScenarioFile read(String path) {
    Sources sources = new Sources();
    Config config = sources.parse(new UserFile(path));
    return new ScenarioFile(nameOf(path), config, sources);
  }

  /** The scenario with one more {@code key=value} from {@code --set}. */
  public ScenarioFile set(String assignment) {
    return set("--set", assignment);
  }

  /** The same for another option, which messages about the value then name. */
  public ScenarioFile set(String option, String assignment) {
    return over(Overrides.parse(option, assignment));
  }

  /** Whether an override is of a key that says how to read a file of agents. */
  public static boolean saysHowToRead(String override) {
    return InitialFileKeys.KEYS.stream()
        .anyMatch(key -> override.startsWith("simulation.initial." + key));
  }

  /** The scenario with its agents taken from a file, as by {@code --initial}. */
  public ScenarioFile startingFrom(String population) {
    return over(Overrides.text("--initial", "simulation.initial.file", population));
  }

  /** The scenario's own file, followed by every file that it includes. */
  public List<UserFile> files() {
    return sources.files();
  }

  /** Checks every key and fills in the defaults. */
  public Scenario scenario() {
    Config resolved;
    try {
      // The environment is left out, so that a scenario means the same on every machine.
      resolved = config.resolve(ConfigResolveOptions.noSystem());
    } catch (ConfigException e) {
      throw Syntax.explain(e);
    } catch (StackOverflowError e) {
      throw new InputException(name + ": its substitutions are nested too deeply");
    }
    return ScenarioKeys.read(name, Section.root(resolved.root(), new Slips(sources.appends())));
  }

  private ScenarioFile over(Config override) {
    return new ScenarioFile(name, override.withFallback(config), sources);
  }

  private static String nameOf(String path) {
    String file = path.substring(path.lastIndexOf('/') + 1);
    String bare = file.replaceFirst("\\.[^.]*$", "");
    return bare.matches("\\.*") ? "scenario" : bare;
  }
}
