package dev.kinetic.jobs.scenario;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Identifies a user's Java model, so that outputs of its earlier code are not taken for current.
 */
final class ModelCode {
  private ModelCode() {}

  /** A hash of the code behind a model's name, or nothing for a built-in model. */
  static Optional<String> fingerprint(String model) {
    if (model.equals(Models.ANISOTROPIC)) {
      return Optional.empty();
    }
    return ServiceLoader.load(ModelProvider.class).stream()
        .filter(provider -> provider.get().name().equals(model))
        .findFirst()
        .map(provider -> hash(provider.type()).substring(0, 16));
  }

  /** Dates and the jar's own manifest are left out, so that an equal build has an equal hash. */
  private static String hash(Class<?> type) {
    String file = "/" + type.getName().replace('.', '/') + ".class";
    URL place = Objects.requireNonNull(type.getResource(file), file);
    try {
      URLConnection connection = place.openConnection();
      connection.setUseCaches(false);
      if (!(connection instanceof JarURLConnection inJar)) {
        try (var code = connection.getInputStream()) {
          return DigestUtils.sha256Hex(code);
        }
      }
      try (JarFile jar = inJar.getJarFile()) {
        return DigestUtils.sha256Hex(
            jar.stream()
                .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("META-INF/"))
                .map(entry -> entry.getName() + " " + entry.getCrc())
                .sorted()
                .collect(Collectors.joining("\n")));
      }
    } catch (IOException e) {
      throw new InputException("cannot read " + place + ": " + e.getMessage(), e);
    }
  }
}
