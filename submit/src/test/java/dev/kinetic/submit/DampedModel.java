package dev.kinetic.submit;

import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.ModelProvider;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A user's own model, which a job knows only through {@code --jars}. */
public final class DampedModel implements ModelProvider {
  static Path packInto(Path jar) throws IOException {
    String name = DampedModel.class.getName();
    String file = name.replace('.', '/') + ".class";
    try (InputStream code = DampedModel.class.getResourceAsStream("/" + file);
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry(file));
      code.transferTo(zip);
      zip.putNextEntry(new ZipEntry("META-INF/services/" + ModelProvider.class.getName()));
      zip.write(name.getBytes(StandardCharsets.UTF_8));
    }
    return jar;
  }

  @Override
  public String name() {
    return "damped";
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public Map<String, Double> defaultParameters() {
    return Map.of("beta", 1.0);
  }

  @Override
  public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
    double beta = parameters.get("beta");
    return (state, dt, a, b) -> {
      for (int i = 0; i < 2 * dimension; i++) {
        a[i][i] -= dt * beta;
      }
    };
  }
}
