package dev.kinetic.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.FileChecksum;
import org.apache.hadoop.fs.Path;

/**
 * How a run knows a user's files: by their bytes, and not by their place or date.
 *
 * @param content the hash of the bytes, which is the same on every file system
 * @param checksums the hash of the checksums that a file system such as HDFS keeps. While it is
 *     that of a stored population, the driver need not read the files again.
 */
record Fingerprint(String content, Optional<String> checksums) {
  /** The key among the settings of the stored population. */
  static final String KEY = "simulation.initial.file.content";

  private static final String CHECKSUMS = "checksums";

  /** Of the files that an output copies, among whose settings it has this key. */
  static Fingerprint of(
      RunFolder folder, List<PopulationFiles.Chosen> files, String output, String key) {
    Optional<String> checksums = hashChecksums(folder.storage(), files);
    String content =
        checksums
            .flatMap(hash -> storedContent(storedCopies(folder, output), key, hash))
            .orElseGet(() -> hashBytes(folder.storage(), files));
    return new Fingerprint(content, checksums);
  }

  void recordIn(Draft draft) {
    checksums.ifPresent(hash -> draft.detail(CHECKSUMS, hash));
  }

  /** Release 1.0.0 recorded the hash of the checksums in place of that of the content. */
  private static Optional<String> storedContent(
      Stream<Manifest> copies, String key, String checksums) {
    return copies
        .flatMap(
            stored -> {
              String content = stored.settings().values().getOrDefault(key, "").replace("\"", "");
              return stored.details().path(CHECKSUMS).asText(content).equals(checksums)
                  ? Stream.of(content)
                  : Stream.empty();
            })
        .findFirst();
  }

  /** A run's folder has one. A sweep's keeps each of its outputs in a folder under stages. */
  private static Stream<Manifest> storedCopies(RunFolder folder, String output) {
    Stream<String> ofSweep =
        folder.storage().list(folder.path("stages")).stream()
            .map(stage -> "stages/" + stage.getPath().getName() + "/");
    return Stream.concat(Stream.of(""), ofSweep)
        .flatMap(place -> folder.manifest(place + output).stream());
  }

  private static Optional<String> hashChecksums(
      Storage storage, List<PopulationFiles.Chosen> files) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (PopulationFiles.Chosen file : files) {
      Path path = file.status().getPath();
      try {
        FileChecksum checksum = storage.fileSystem(path).getFileChecksum(path);
        if (checksum == null) {
          return Optional.empty();
        }
        describe(file, digest);
        digest.update(checksum.getBytes());
      } catch (IOException e) {
        throw Faults.cannotRead(path, e);
      }
    }
    return Optional.of(finish(digest));
  }

  private static String hashBytes(Storage storage, List<PopulationFiles.Chosen> files) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (PopulationFiles.Chosen file : files) {
      describe(file, digest);
      try (InputStream in = storage.open(file.status().getPath())) {
        in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
      } catch (IOException e) {
        throw Faults.cannotRead(file.status().getPath(), e);
      }
    }
    return finish(digest);
  }

  private static void describe(PopulationFiles.Chosen file, MessageDigest digest) {
    digest.update(ByteBuffer.allocate(Long.BYTES).putLong(file.status().getLen()).array());
    file.columns().pathValuesKept().forEach(value -> digest.update((value + "/").getBytes(UTF_8)));
  }

  private static String finish(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest(), 0, 16);
  }
}
