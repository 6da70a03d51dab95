package dev.kinetic.spark.input;

import dev.kinetic.core.problem.Domain;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.store.RunFolder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A stage that checks a user's files, and copies them to the run folder. */
public abstract sealed class Import implements Stage permits ImportPopulation, ImportRecording {
  final RunFolder folder;
  final String location;
  final WantedAgents wanted;
  final Domain domain;
  final ResolvedKeys keys;
  final PopulationFiles files;
  private @Nullable Fingerprint fingerprint;

  /** Finds the files, and refuses those that lack a column, which needs no Spark. */
  Import(RunFolder folder, String location, WantedAgents wanted, Domain domain, ResolvedKeys keys) {
    this.folder = folder;
    this.location = location;
    this.wanted = wanted;
    this.domain = domain;
    this.keys = keys;
    files = new PopulationFiles(folder.storage(), location, wanted);
  }

  /** Refuses what the first rows of the first files show to be wrong, without Spark. */
  public final void preview(Consumer<String> warnings) {
    files.warnings().forEach(warnings);
    files.preview(folder.storage(), location);
  }

  /** That of the files which are copied. It has this key among the settings. */
  final Fingerprint fingerprint(PopulationFiles copied, String key) {
    if (fingerprint == null) {
      fingerprint = Fingerprint.of(folder, copied.chosen(), output(), key);
    }
    return fingerprint;
  }
}
