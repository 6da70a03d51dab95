package dev.kinetic.submit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs one class of the tests, as a user would pack their own. */
final class UsersJar {
  private UsersJar() {}

  /** The jar lists the class as a provider of each interface that it implements. */
  static Path of(Class<?> type, Path jar) throws IOException {
    String file = type.getName().replace('.', '/') + ".class";
    try (InputStream code = type.getResourceAsStream("/" + file);
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry(file));
      code.transferTo(zip);
      for (Class<?> service : type.getInterfaces()) {
        zip.putNextEntry(new ZipEntry("META-INF/services/" + service.getName()));
        zip.write(type.getName().getBytes(StandardCharsets.UTF_8));
      }
    }
    return jar;
  }
}
